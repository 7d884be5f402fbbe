export interface VisitOptions {
  /** Sent with every request, such as a `cookie`. */
  headers?: Record<string, string>;
  /** Answers each `data-domcast-confirm` question. Default: yes. */
  confirm?: (question: string) => boolean;
  /** With false, the visitor has scripts turned off: links load pages, and forms are posted. */
  script?: boolean;
  /** How long the page may take to settle. Default: 5,000. */
  timeoutMs?: number;
}

/**
 * One visitor. Each action finds the first element that matches its selector, and resolves once the page has settled:
 * the server has handled the events, its listeners have finished, and their changes have been applied.
 */
export interface TestPage {
  /** The visitor's own copy, built from the served page and the frames. A page load replaces it. */
  readonly document: Document;
  readonly url: URL;
  /** The HTTP status of the page. 0 once the visitor has been sent to another site. */
  readonly status: number;
  click(selector: string): Promise<void>;
  /** Adds text to a field key by key, then fires `change`. */
  type(selector: string, text: string): Promise<void>;
  /** Replaces a field's text at once, then fires `change`. */
  fill(selector: string, text: string): Promise<void>;
  /** Chooses options by value or by label. */
  select(selector: string, value: string | string[]): Promise<void>;
  submit(selector: string): Promise<void>;
  /** Presses a key, such as `Enter` or `Control+s`. */
  press(selector: string, key: string): Promise<void>;
  /** Loads another page, with the cookies so far. */
  goto(path: string): Promise<void>;
  /** Goes back over a navigation that loaded no page, such as one from view to view. */
  back(): Promise<void>;
  forward(): Promise<void>;
  /** Cuts the link. Actions still work, and their events wait. */
  disconnect(): Promise<void>;
  reconnect(): Promise<void>;
  /** Waits for what others have caused, such as another visitor's action. */
  settle(): Promise<void>;
  /** Leaves the page, which ends its session. */
  close(): Promise<void>;
}
