// Which documents the server gets, and which of them are known to be sidecar's without asking it.

const ownLanguages = ["mini", "sidecar-profile", "asl", "asl-yaml"];
const languages = [...ownLanguages, "json", "jsonc", "yaml"];
// These go by name, since their language depends on which other extensions there are.
const endings = [".tf", ".template"];
// Not the old side of a diff, say, whose profiles are not the ones on disk.
const schemes = ["file", "untitled"];

export const documentSelector = [
  ...languages.flatMap((language) => schemes.map((scheme) => ({ language, scheme }))),
  ...endings.map((ending) => ({ pattern: `**/*${ending}`, scheme: "file" })),
];

interface Document {
  languageId: string;
  uri: { scheme: string; path: string };
  getText(): string;
}

export function isServed({ languageId, uri }: Document): boolean {
  if (uri.scheme === "file" && endings.some((ending) => uri.path.endsWith(ending))) return true;
  return languages.includes(languageId) && schemes.includes(uri.scheme);
}

/** Whether someone who has this document open would miss the program. */
export function wantsProgram(document: Document): boolean {
  if (!isServed(document)) return false;
  if (ownLanguages.includes(document.languageId)) return true;
  const text = document.getText();
  // A key is bare in YAML, and its quotes are escaped in a DefinitionString.
  return /\bStartAt\\?"?\s*:/.test(text) && /\bStates\\?"?\s*:/.test(text);
}
