"""Checkpoints: a numpy archive of plain arrays, replaced in one step so that a kill is harmless."""

import json
import os
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from sources.errors import InputError

__all__ = ["read_checkpoint", "saved_identity", "write_checkpoint"]

FORMAT_VERSION = 1
START_AFRESH = "Start afresh, without --resume, in another folder."


def write_checkpoint(
    path: Path, identity: Mapping[str, Any], arrays: Mapping[str, np.ndarray]
) -> None:
    """`identity` describes the search, so that another one cannot resume from this file."""
    header = json.dumps({"format_version": FORMAT_VERSION, "identity": identity})
    unfinished = path.with_name(f"{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with unfinished.open("wb") as file:
            np.savez(file, allow_pickle=False, header=header, **arrays)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
    except OSError as error:
        raise InputError(
            f"The checkpoint {path} cannot be written: {error.strerror}. Choose another folder."
        ) from error


def saved_identity(path: Path) -> dict[str, Any] | None:
    return _open(path)[0]["identity"] if path.exists() else None


def _open(path: Path) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            arrays = dict(archive)
        header = json.loads(arrays.pop("header").item())
    except (OSError, ValueError, KeyError, EOFError, TypeError, zipfile.BadZipFile) as error:
        raise InputError(f"{path} is damaged or is not a checkpoint. {START_AFRESH}") from error
    if header["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"{path} has format {header['format_version']}, and this version of worksim reads "
            f"format {FORMAT_VERSION}. {START_AFRESH}"
        )
    return header, arrays


def read_checkpoint(path: Path, identity: Mapping[str, Any]) -> dict[str, np.ndarray]:
    header, arrays = _open(path)
    saved, wanted = header["identity"], json.loads(json.dumps(identity))
    if changed := [key for key in saved | wanted if saved.get(key) != wanted.get(key)]:
        raise InputError(
            f"{path} belongs to a search with other settings ({', '.join(changed)}). "
            f"Only the budget may change. {START_AFRESH}"
        )
    return arrays
