"""A study's settings and finished runs, and the folder that keeps them."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any, TypeAlias

from ..._common import arguments as check
from ..._common.arguments import PathLike
from ..._common.files import read_bytes, write_atomically
from ..._engine import __version__

Record: TypeAlias = dict[str, Any]
"""Plain data that survives a trip through JSON."""

_FORMAT = "spls-study"
_FORMAT_VERSION = 1


def digest(value: object) -> str:
    """A short fingerprint of plain data, the same on every machine and in every release."""
    text = json.dumps(value, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def derived_seed(seed: int, *names: object) -> int:
    """An independent seed for each list of names. Its 48 bits survive a spreadsheet."""
    return int(digest([seed, *names])[:12], 16)


def run_key(*parts: object) -> str:
    """The name of a run's file. Positions stand for the user's names, which may hold anything."""
    return "-".join(map(str, parts))


class Study:
    """What was asked for, and the runs done so far. Without a folder it lives in memory."""

    def __init__(self, header: Record, folder: Path | None) -> None:
        self.settings: Record = header["settings"]
        self.seed: int = header["seed"]
        self.version: str = header["version"]
        self.records: dict[str, Record] = {}
        self.failures: list[tuple[str, str]] = []
        self.cut_short: str | None = None
        """Why the workers were lost during this call, if they were."""
        self._identity = digest(header)
        self._folder = folder

    @classmethod
    def begin(cls, kind: str, settings: Record, seed: int | None, output: PathLike | None) -> Study:
        """A new study, or the one in ``output`` if that has the same settings."""
        header = {
            "format": _FORMAT,
            "format_version": _FORMAT_VERSION,
            "version": __version__,
            "kind": kind,
            "seed": check.seed_or_drawn(seed),
            "settings": json.loads(json.dumps(settings)),
        }
        if output is None:
            return cls(header, None)
        folder = Path(output)
        if (folder / "study.json").exists():
            study = cls.load(kind, folder)
            asked = settings | {"seed": study.seed if seed is None else header["seed"]}
            _refuse_differences(folder, study.settings | {"seed": study.seed}, asked)
            return study
        if folder.exists() and not folder.is_dir():
            raise ValueError(f"{folder} is a file, but a study needs a folder")
        if any((folder / "runs").glob("*.json")):
            raise ValueError(f"{folder} holds runs but no study.json: choose another folder")
        folder.mkdir(parents=True, exist_ok=True)
        document = header | {"checksum": digest(header)}
        write_atomically(folder / "study.json", json.dumps(document, indent=1) + "\n")
        return cls(header, folder)

    @classmethod
    def load(cls, kind: str, folder: PathLike) -> Study:
        """The study in a folder, with every run that it holds."""
        path = Path(folder, "study.json")
        if not path.is_file():
            raise ValueError(f"{path.parent} is not a study folder: it has no study.json")
        header = _document(path)
        version = header.get("format_version")
        if isinstance(version, int) and version > _FORMAT_VERSION:
            raise ValueError(
                f"{path} has format version {version}, but this release reads only up to "
                f"{_FORMAT_VERSION}: upgrade spls-rs"
            )
        if header.pop("checksum", None) != digest(header) or header.get("format") != _FORMAT:
            raise ValueError(f"{path} is damaged or was edited: restore it, or use another folder")
        if header["kind"] != kind:
            raise ValueError(f"{path.parent} holds a {header['kind']} study, not a {kind} study")
        study = cls(header, path.parent)
        # A write that was cut short leaves only a hidden file.
        for file in sorted(Path(folder, "runs").glob("[!.]*.json")):
            record = _document(file)
            if record.pop("checksum", None) != study._checksum(file.stem, record):
                raise ValueError(
                    f"{file} is damaged or is from another study: "
                    "delete it, and repeating the study will run it again"
                )
            study.records[file.stem] = record
        return study

    def seed_for(self, *names: object) -> int:
        """A run's seed, which depends on nothing but the study's seed and the run's names."""
        return derived_seed(self.seed, *names)

    def require_same_release(self) -> None:
        """Refuses to mix the runs of two releases, whose searches may differ."""
        if self.version != __version__:
            raise ValueError(
                f"{self._folder} was begun by spls-rs {self.version}, and this is {__version__}: "
                "finish it with that release, or use another folder"
            )

    def add(self, key: str, record: Record) -> None:
        """Keeps a finished run."""
        if self._folder is not None and key not in self.records:
            (self._folder / "runs").mkdir(exist_ok=True)
            document = record | {"checksum": self._checksum(key, record)}
            text = json.dumps(document, separators=(",", ":"))
            write_atomically(self._folder / "runs" / f"{key}.json", text + "\n")
        self.records[key] = record

    def ending(self) -> str:
        """Says why the study was cut short, and what became of its runs."""
        kept = (
            "It has no folder, so it cannot be continued"
            if self._folder is None
            else f"Its finished runs are kept in {self._folder}: repeat the study to continue"
        )
        return f"The study ended early, because {self.cut_short}. {kept}."

    def _checksum(self, key: str, record: Record) -> str:
        return digest([self._identity, key, record])


def _document(path: Path) -> Record:
    """The JSON object in a file. Anything else gives an empty one, which fails its checksum."""
    content = read_bytes(path)
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        return {}
    return document if isinstance(document, dict) else {}


def _refuse_differences(folder: Path, held: Record, asked: Record) -> None:
    for name, value in asked.items():
        if digest(held.get(name)) != digest(value):
            before, now = _brief(held.get(name)), _brief(value)
            change = f"{before} there, {now} now"
            if before == now:
                change = "the same names, but other contents"
            raise ValueError(
                f"{folder} holds a study with different settings ({name}: {change}): "
                "repeat its settings, or use another folder"
            )


def _brief(setting: Any) -> str:
    if isinstance(setting, list):
        return ", ".join(entry["name"] for entry in setting) or "none"
    return "none" if setting is None else str(setting)
