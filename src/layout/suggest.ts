import { distance } from "fastest-levenshtein";

/** "; did you mean `readUTF`?" for the nearest known word, or nothing when none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 100).toLowerCase();
  const ranked = known.map((candidate) => ({ candidate, edits: distance(typed, candidate.toLowerCase()) }));
  const [nearest] = ranked.sort((a, b) => a.edits - b.edits);
  const isNear = nearest !== undefined && nearest.edits <= Math.max(2, typed.length / 3);
  return isNear ? `; did you mean \`${nearest.candidate}\`?` : "";
}
