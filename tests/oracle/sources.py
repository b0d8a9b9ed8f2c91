"""The sources of values outside a workflow's own file, as files and command-line options."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .expressions import Reference
from .profiles import Declaration, Op

Source = Sequence[Declaration]


@dataclass(frozen=True)
class Sources:
    """Weakest first: the folder's profile, the one beside the workflow, each --profile, each --set."""

    folder: Source = ()
    beside: Source = ()
    profiles: Sequence[Source] = ()
    settings: Sequence[Source] = ()

    def __iter__(self) -> Iterator[Declaration]:
        for source in (self.folder, self.beside, *self.profiles, *self.settings):
            yield from source

    def files(self, stem: str) -> dict[str, str]:
        found = {"sidecar.profile": self.folder, f"{stem}.profile": self.beside}
        named = {name: source for name, source in found.items() if source} | self._extra_files()
        return {name: "".join(f"{line}\n" for line in source) for name, source in named.items()}

    def options(self) -> list[str]:
        # The stronger option comes first, to show that its place on the command line does not matter.
        options = [("--set", ",".join(_assignments(source))) for source in self.settings]
        options += [("--profile", name) for name in self._extra_files()]
        return [word for option in options for word in option]

    def _extra_files(self) -> dict[str, Source]:
        return {f"extra{number}.profile": source for number, source in enumerate(self.profiles)}


def _assignments(source: Source) -> Iterator[str]:
    for declaration in source:
        if isinstance(declaration, Op):
            for field, value in declaration.fields.items():
                yield f"{Reference(declaration.name, field)}={value}"
        else:
            yield f"{declaration.name}={declaration.value}"
