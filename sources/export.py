"""Write the embedded tables as files to edit."""

from pathlib import Path

from sources.catalogue import CATALOGUE
from sources.errors import InputError
from sources.loading import embedded_csv


def export_tables(directory: Path, overwrite: bool = False) -> list[Path]:
    """One CSV file for each table. If any would overwrite an edit, none is written."""
    contents = {directory / f"{name}.csv": embedded_csv(name) for name in CATALOGUE}
    try:
        edited = [p.name for p, data in contents.items() if p.exists() and p.read_bytes() != data]
        if edited and not overwrite:
            raise InputError(
                f"{directory} already holds other figures in {', '.join(edited)}. Choose another "
                "folder, or overwrite them with --force."
            )
        directory.mkdir(parents=True, exist_ok=True)
        for path, data in contents.items():
            path.write_bytes(data)
    except OSError as error:
        raise InputError(
            f"{error.filename or directory} cannot be written: {error.strerror}. Choose another "
            "folder."
        ) from error
    return list(contents)
