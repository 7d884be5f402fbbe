/** A fault that domcast can name. Its `code` is stable, and docs/errors.md lists them all. */
export class DomcastError extends Error {
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    // A printed error shows its code, as Node's own do.
    this.stack = this.stack?.replace(/^\w*Error/, `DomcastError [${code}]`);
  }

  override get name(): string {
    return 'DomcastError';
  }
}

/** The text of whatever was thrown. */
export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
