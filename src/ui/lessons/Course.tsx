import type { ReactNode } from "react";
import { LESSON_TITLES } from "../../lessons/lesson-links.ts";

export function Course(): ReactNode {
  return (
    <main>
      <h1>Learn framing</h1>
      <ol>
        {Object.values(LESSON_TITLES).map((title) => (
          <li key={title}>{title}</li>
        ))}
      </ol>
    </main>
  );
}
