import { ArrowLeft, ArrowRight } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { useHash } from "../common/use-hash.ts";
import { FREE_PLAY } from "../../lessons/course/course.ts";
import { COURSE_ADDRESS, pageAddress, type LessonSlug } from "../../lessons/lesson-links.ts";
import { Clinic } from "./Clinic.tsx";
import { Contents, Sidebar } from "./Contents.tsx";
import { LessonPage } from "./LessonPage.tsx";
import { CHAPTERS, TOOLS, type Page } from "./pages.ts";
import { Replay } from "./Replay.tsx";
import { SceneSimulator } from "./simulator/SceneSimulator.tsx";
import "./course.css";
import "./lesson.css";

function bodyOf({ slug }: Page): ReactNode {
  if (slug === "diagnose") return <Clinic />;
  if (slug === "simulator") return <SceneSimulator scene={FREE_PLAY} />;
  return slug === "replay" ? <Replay /> : <LessonPage slug={slug as LessonSlug} />;
}

function Neighbours({ place }: { readonly place: number }): ReactNode {
  const [previous, next] = [CHAPTERS[place - 1], CHAPTERS[place + 1]];
  return (
    <nav className="course-neighbours" aria-label="Previous and next">
      <a className="button" href={previous ? pageAddress(previous.slug) : COURSE_ADDRESS}>
        <ArrowLeft aria-hidden /> <span className="ellipsis">{previous?.title ?? "Contents"}</span>
      </a>
      <a className="button" href={next ? pageAddress(next.slug) : COURSE_ADDRESS}>
        <span className="ellipsis">{next?.title ?? "Contents"}</span> <ArrowRight aria-hidden />
      </a>
    </nav>
  );
}

export function Course(): ReactNode {
  const slug = useHash().split("/")[2] ?? "";
  const page = [...CHAPTERS, ...TOOLS].find((one) => one.slug === slug);
  const place = page ? CHAPTERS.indexOf(page) : -1;
  const heading = useRef<HTMLHeadingElement>(null);
  const title = page?.title ?? "Learn framing";

  useEffect(() => {
    const before = document.title;
    document.title = `${title} · readFully`;
    heading.current?.focus({ preventScroll: true });
    heading.current?.closest("main")?.scrollTo(0, 0);
    return () => void (document.title = before);
  }, [title]);

  return (
    <div className="course">
      {page && <Sidebar current={page} />}
      <article className="course-page" key={slug}>
        <header>
          {page && (
            <p className="eyebrow">
              <a href={COURSE_ADDRESS}>Learn framing</a>
              {place >= 0 && ` · ${place + 1} of ${CHAPTERS.length}`}
            </p>
          )}
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
        </header>
        {page ? bodyOf(page) : <Contents lost={slug !== ""} />}
        {place >= 0 && <Neighbours place={place} />}
      </article>
    </div>
  );
}
