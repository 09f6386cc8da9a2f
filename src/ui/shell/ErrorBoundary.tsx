import { Component, type ReactNode } from "react";
import { messageOf } from "../../data/input-error.ts";

interface State {
  readonly failure?: string;
}

/** Keeps the top bar alive when a screen fails, so that the layout can still be exported. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <div className="failure column" role="alert">
        <p>This screen could not be shown. Your layout is kept.</p>
        <pre className="code-block">{this.state.failure}</pre>
        <button className="button" onClick={() => location.reload()}>
          Reload
        </button>
      </div>
    );
  }
}
