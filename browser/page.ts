interface Page {
  /** The script's own address. */
  $source?: URL;
  /** The session's secret, and its limits. */
  $token: string;
  $heartbeatMs: number;
  $messageBytes: number;
  $eventsPerSecond: number;
  /** This tab's secret, by which the server knows it again. */
  $key: string;
  /** Where the live page is, which for an embedded region is not where the document is. */
  $location: Pick<Location, 'href' | 'reload'>;
  /** The element that stands for the server's `<body>`, in a page that domcast did not serve. */
  $region?: Element;
  /** How many frames have been applied. */
  $applied: number;
  /** The page's nodes have their ids. */
  $adopted?: boolean;
  /** The page has no ids yet, or a frame is waiting for a module. Events wait too. */
  $paused: boolean;
  /** What a module has the rest of its frame wait for. */
  $hold?: Promise<void>;
  /** The last frame was a part of a change, and more is to come. The page stays paused. */
  $unfinished?: boolean;
  /** A socket is open, though the page may not have caught up yet. */
  $connected?: boolean;
  /** The tree is not the server's, and a snapshot has been asked for. */
  $broken?: boolean;
  /** The script is moving a node or sending an event, so the events that it causes are not the user's. */
  $muted?: boolean;
}

/** What the parts of the script all need to know. An entry point fills in its source and its session. */
export const page: Page = {
  $token: '',
  $heartbeatMs: 0,
  $messageBytes: 0,
  $eventsPerSecond: 0,
  $key: crypto.getRandomValues(new Uint32Array(5)).join(),
  $location: location,
  $applied: 0,
  $paused: true,
};

/** The address of a file that is served beside this script. */
export const sibling = (name: string): string => new URL(name + page.$source!.search, page.$source).href;
