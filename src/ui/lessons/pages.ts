import { PATIENTS } from "../../lessons/course/clinic.ts";
import { LESSONS } from "../../lessons/course/course.ts";
import { LESSON_TITLES, type LessonSlug } from "../../lessons/lesson-links.ts";

export interface Page {
  readonly slug: string;
  readonly title: string;
  readonly teaser: string;
  /** The exercises that finish it. */
  readonly exercises: readonly string[];
}

/** The course, in order. */
export const CHAPTERS: readonly Page[] = [
  ...(Object.keys(LESSONS) as LessonSlug[]).map((slug) => ({
    slug,
    title: LESSON_TITLES[slug],
    teaser: LESSONS[slug].teaser,
    exercises: [slug],
  })),
  {
    slug: "diagnose",
    title: "Five broken captures",
    teaser: "A complaint, the reader and the bytes. You name the cause.",
    exercises: PATIENTS.map(({ id }) => id),
  },
];

export const TOOLS: readonly Page[] = [
  { slug: "simulator", title: "The simulator", teaser: "Every reader, on your own messages and cuts.", exercises: [] },
  {
    slug: "replay",
    title: "Replay a capture",
    teaser: "The capture that is open in the inspector, read by read.",
    exercises: [],
  },
];

export const isFinished = ({ exercises }: Page, solved: readonly string[]): boolean =>
  exercises.length > 0 && exercises.every((id) => solved.includes(id));
