import { PATIENTS } from "./course/clinic.ts";
import { LESSON_TITLES } from "./lesson-links.ts";

const VERSION = 1;

/** Of all that can be solved: the lessons' exercises and the broken captures. */
export const EXERCISE_IDS: readonly string[] = [...Object.keys(LESSON_TITLES), ...PATIENTS.map(({ id }) => id)];

export function formatProgress(solved: readonly string[]): string {
  return JSON.stringify({ version: VERSION, solved });
}

/** Whatever is damaged, unknown or of another version counts as not solved. */
export function parseProgress(saved: string | null): string[] {
  try {
    const { version, solved } = JSON.parse(saved ?? "");
    return version === VERSION && Array.isArray(solved) ? EXERCISE_IDS.filter((id) => solved.includes(id)) : [];
  } catch {
    return [];
  }
}
