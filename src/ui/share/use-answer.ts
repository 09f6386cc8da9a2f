import { useEffect, useState } from "react";
import { messageOf } from "../../data/input-error.ts";

interface Answer<Value> {
  readonly value?: Value;
  readonly failure?: string;
}

/**
 * What `ask` gives, or why it failed; undefined while that is under way. Unlike `useQuery` it never shows the answer to
 * an earlier question, which the user might copy.
 */
export function useAnswer<Value>(ask: () => Promise<Value>): Answer<Value> | undefined {
  const [answered, setAnswered] = useState<{ ask: unknown; answer: Answer<Value> }>();
  useEffect(() => {
    let isCurrent = true;
    const settle = (answer: Answer<Value>): unknown => isCurrent && setAnswered({ ask, answer });
    ask().then(
      (value) => settle({ value }),
      (error: unknown) => settle({ failure: messageOf(error) }),
    );
    return () => void (isCurrent = false);
  }, [ask]);
  return answered?.ask === ask ? answered.answer : undefined;
}
