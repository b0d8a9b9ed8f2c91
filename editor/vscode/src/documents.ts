// Which documents the server gets, and which of them are known to be sidecar's without asking it.

const ownLanguages = ["mini", "sidecar-profile", "asl"];
const languages = [...ownLanguages, "json", "jsonc"];
// Not the old side of a diff, say, whose profiles are not the ones on disk.
const schemes = ["file", "untitled"];

export const documentSelector = languages.flatMap((language) => schemes.map((scheme) => ({ language, scheme })));

interface Document {
  languageId: string;
  uri: { scheme: string };
  getText(): string;
}

export function isServed(document: Document): boolean {
  return languages.includes(document.languageId) && schemes.includes(document.uri.scheme);
}

/** Whether someone who has this document open would miss the program. */
export function wantsProgram(document: Document): boolean {
  if (!isServed(document)) return false;
  if (ownLanguages.includes(document.languageId)) return true;
  const text = document.getText();
  return /"StartAt"\s*:/.test(text) && /"States"\s*:/.test(text);
}
