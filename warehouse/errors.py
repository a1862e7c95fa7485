"""What can go wrong with a warehouse, in words that say what to do."""


class WarehouseError(Exception):
    """A problem that the user can mend. The message names the file and the remedy."""


class WarehouseBusyError(WarehouseError):
    """Another program has the file open."""
