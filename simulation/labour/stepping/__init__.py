"""The loops that hand people to the rules, in blocks and on threads. No rule lives here."""
