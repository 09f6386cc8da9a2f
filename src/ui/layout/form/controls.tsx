import { useId, useState, type ReactNode } from "react";
import { Prose } from "../../common/Prose.tsx";

/** Makes the change, or gives the reason why not. */
export type Commit<Value> = (value: Value) => string | undefined;

interface Labelled {
  readonly label: string;
  /** Where the row has a heading of its own, the label is only heard. */
  readonly bare?: boolean;
}

function Row({
  id,
  label,
  bare,
  refusal,
  children,
}: Labelled & { id: string; refusal?: string; children: ReactNode }): ReactNode {
  return (
    <>
      <label htmlFor={id} className={bare ? "visually-hidden" : "form-label"}>
        {label}
      </label>
      {children}
      <Refusal id={`${id}-refusal`} message={refusal} />
    </>
  );
}

const bringIntoView = (element: HTMLElement | null): void => void element?.scrollIntoView({ block: "nearest" });

export function Refusal({ id, message }: { readonly id?: string; readonly message?: string }): ReactNode {
  return (
    message && (
      <p ref={bringIntoView} id={id} className="form-refusal" role="alert">
        <Prose text={message} />
      </p>
    )
  );
}

interface TextProps extends Labelled {
  readonly value: string;
  readonly commit: Commit<string>;
  readonly placeholder?: string;
  /** Offered for the word that is being typed. */
  readonly words?: readonly string[];
  /** True for a sentence rather than code. */
  readonly prose?: boolean;
}

/** Commits on Enter and on leaving. What is refused stays, with the reason, until it is mended or Escape drops it. */
export function TextOption({ value, commit, placeholder, words, prose, ...labelled }: TextProps): ReactNode {
  const id = useId();
  const [typed, setTyped] = useState<{ over: string; text: string; refusal?: string }>();
  const draft = typed?.over === value ? typed : undefined;
  const text = draft?.text ?? value;
  const lead = text.replace(/[\p{L}\p{N}_$.]*$/u, "");

  function finish(): void {
    const refusal = text === value ? undefined : commit(text);
    setTyped(refusal ? { over: value, text, refusal } : undefined);
  }

  return (
    <Row id={id} refusal={draft?.refusal} {...labelled}>
      <input
        id={id}
        className={prose ? "input" : "input mono"}
        value={text}
        placeholder={placeholder}
        list={words && `${id}-words`}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        aria-invalid={draft?.refusal !== undefined}
        aria-describedby={draft?.refusal && `${id}-refusal`}
        onChange={(event) => setTyped({ over: value, text: event.target.value })}
        onBlur={finish}
        onKeyDown={({ key }) => {
          if (key === "Enter") finish();
          if (key === "Escape") setTyped(undefined);
        }}
      />
      {words && (
        <datalist id={`${id}-words`}>
          {words.map((word) => (
            <option key={word} value={lead + word} />
          ))}
        </datalist>
      )}
    </Row>
  );
}

interface ChoiceProps<Value extends string> extends Labelled {
  readonly value: Value | undefined;
  /** A value, or a value and its label. */
  readonly choices: readonly (Value | readonly [Value, string])[];
  /** The label for choosing none; without it, one must be chosen. */
  readonly none?: string;
  readonly commit: Commit<Value | undefined>;
}

export function ChoiceOption<Value extends string>({
  value,
  choices,
  none,
  commit,
  ...labelled
}: ChoiceProps<Value>): ReactNode {
  const id = useId();
  const [refusal, setRefusal] = useState<string>();
  return (
    <Row id={id} refusal={refusal} {...labelled}>
      <select
        id={id}
        className="input"
        value={value ?? ""}
        onChange={(event) => setRefusal(commit((event.target.value || undefined) as Value | undefined))}
      >
        {none !== undefined && <option value="">{none}</option>}
        {choices.map((choice) => {
          const [key, text] = typeof choice === "string" ? [choice, choice] : choice;
          return (
            <option key={key} value={key}>
              {text}
            </option>
          );
        })}
      </select>
    </Row>
  );
}
