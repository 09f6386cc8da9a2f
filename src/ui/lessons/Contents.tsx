import { ArrowRight, Check } from "lucide-react";
import type { ReactNode } from "react";
import { pageAddress } from "../../lessons/lesson-links.ts";
import { EXERCISE_IDS } from "../../lessons/progress.ts";
import { Prose } from "../common/Prose.tsx";
import { CHAPTERS, isFinished, TOOLS, type Page } from "./pages.ts";
import { forgetProgress, useProgress } from "./progress.ts";
import { Teaser } from "./simulator/Teaser.tsx";

/** A chapter's number, or a tick once it is finished. */
function Badge({ page }: { readonly page: Page }): ReactNode {
  const finished = useProgress(({ solved }) => isFinished(page, solved));
  if (!CHAPTERS.includes(page)) return null;
  return (
    <span className="course-badge" data-finished={finished || undefined}>
      {finished ? <Check role="img" aria-label="Finished:" /> : CHAPTERS.indexOf(page) + 1}
    </span>
  );
}

function Tally(): ReactNode {
  const { solved, unsaved } = useProgress();
  return (
    <label className="course-tally muted">
      <progress value={solved.length} max={EXERCISE_IDS.length} />
      {solved.length} of {EXERCISE_IDS.length} solved{unsaved && ", but this browser will not save that"}
    </label>
  );
}

export function Sidebar({ current }: { readonly current: Page }): ReactNode {
  const link = (page: Page): ReactNode => (
    <a key={page.slug} href={pageAddress(page.slug)} aria-current={page === current ? "page" : undefined}>
      <Badge page={page} />
      {page.title}
    </a>
  );
  return (
    <nav className="course-sidebar" aria-label="Course">
      <div>
        {CHAPTERS.map(link)}
        <hr />
        {TOOLS.map(link)}
        <hr />
        <Tally />
      </div>
    </nav>
  );
}

function Cards({ title, pages }: { readonly title: string; readonly pages: readonly Page[] }): ReactNode {
  return (
    <section className="column">
      <h2 className="eyebrow">{title}</h2>
      <div className="course-cards">
        {pages.map((page) => (
          <a key={page.slug} className="card" href={pageAddress(page.slug)}>
            <Badge page={page} />
            <span>
              <strong>{page.title}</strong>
              <span className="muted">
                <Prose text={page.teaser} />
              </span>
            </span>
          </a>
        ))}
      </div>
    </section>
  );
}

/** `lost` says that the address named no page. */
export function Contents({ lost }: { readonly lost: boolean }): ReactNode {
  const solved = useProgress((progress) => progress.solved);
  const next = CHAPTERS.find((page) => !isFinished(page, solved));
  const startOver = (): unknown => confirm("Forget which exercises you have solved?") && forgetProgress();
  return (
    <>
      {lost && <p className="warning">There is no lesson at that address. These are the ones there are.</p>}
      <p className="course-prose">
        You send three messages. TCP delivers a row of bytes, cut wherever it likes. In about an hour, see why that
        breaks most first attempts at a protocol, and how to write a reader that it cannot break.
      </p>
      <Teaser />
      <div className="row course-start">
        {next ? (
          <a className="button primary" href={pageAddress(next.slug)}>
            {solved.length > 0 ? "Continue" : "Start the course"} <ArrowRight aria-hidden />
          </a>
        ) : (
          <strong className="success">You have finished the course.</strong>
        )}
        <Tally />
        {solved.length > 0 && (
          <button className="button quiet" onClick={startOver}>
            Start over
          </button>
        )}
      </div>
      <Cards title="Lessons" pages={CHAPTERS} />
      <Cards title="On your own" pages={TOOLS} />
    </>
  );
}
