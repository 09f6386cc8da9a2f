/** A call, layout or file that cannot be used. Its message is for the user: the cause and the place. */
export class InputError extends Error {
  override name = "InputError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
