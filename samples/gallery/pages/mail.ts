import type { App, Session } from 'domcast';
import { Column, confirm, DataTable, Row, SplitPane, Tree, WindowPane } from 'domcast/components';
import { type Folder, type Message, makeFolders } from './mail-folders.ts';

export const about = {
  title: 'Mail',
  summary: 'A tree, a table and a reader in split panes, with a dialog.',
  group: 'Layout',
};

const NOTHING: Message = { subject: 'No message', from: 'Choose one from the list.', body: '' };
const MOST_DRAFTS = 100;

function compose(session: Session, save: (draft: Message) => void): void {
  const pane = new WindowPane(session.document.body, { title: 'New draft', modal: true, width: '28rem' });
  const [subject, body] = [pane.content.querySelector('input')!, pane.content.querySelector('textarea')!];
  pane.content.addEventListener('submit', () => {
    save({
      from: 'You',
      subject: subject.value.slice(0, subject.maxLength),
      body: body.value.slice(0, body.maxLength),
    });
    pane.close();
  });
  pane.on('beforeclose', async (event) => {
    if (!subject.value && !body.value) return;
    event.preventDefault();
    if (await confirm(session, 'Discard this draft?', { title: 'Not saved', yes: 'Discard', no: 'Keep' })) pane.close();
  });
}

function mount(session: Session): void {
  const $ = (selector: string): HTMLElement => session.document.querySelector(selector)!;
  const screen = new Column($('main'), { spacing: '0.75rem', height: 'calc(100dvh - 8rem)', minHeight: '26rem' });
  new Row(screen.element, { spacing: '0.5rem', verticalAlign: 'center' }).setLayout($('#count'), { align: 'end' });
  const outer = new SplitPane(screen.element, {
    size: 'min(13rem, 34%)',
    min: '5rem',
    max: '50%',
    label: 'Folder list',
    stateKey: 'folders',
  });
  const inner = new SplitPane(outer.second, {
    direction: 'vertical',
    size: '50%',
    min: '5rem',
    secondMin: '5rem',
    label: 'Message list',
    stateKey: 'messages',
  });

  const folders = makeFolders();
  const [inbox, drafts] = [folders[0]!, folders[1]!];
  const root: Folder = { name: 'Mail', messages: [], folders };
  const tree = new Tree<Folder>(outer.first, {
    model: { root, getChildren: (node) => node.folders ?? [], isLeaf: (node) => !node.folders },
    label: 'Folders',
    rootVisible: false,
    icons: false,
    height: '100%',
  });
  let folder = inbox;
  let table: DataTable<Message> | undefined;

  function read(): void {
    const message = table?.selectedRecords[0];
    for (const [id, text] of Object.entries(message ?? NOTHING)) $(`#${id}`).textContent = text;
    $('#delete').toggleAttribute('disabled', !message);
  }

  function list(): void {
    table?.dispose();
    table = new DataTable(inner.first, {
      model: folder.messages,
      columns: [
        { field: 'subject', title: 'Subject', width: '2fr' },
        { field: 'from', title: 'From', width: '1fr' },
      ],
      label: folder.name,
      sortable: true,
      height: '100%',
      messages: { empty: 'No messages' },
    }).on('selection', read);
    if (folder.messages.length > 0) table.selectedRows = [0];
    $('#count').textContent = `${folder.name}: ${folder.messages.length}`;
    read();
  }

  function open(chosen: Folder): void {
    folder = chosen;
    list();
  }

  tree.expandAll();
  tree.selectedPaths = [[root, inbox]];
  tree.on('selection', () => open(tree.selectedNodes[0] ?? folder));
  list();

  $('#compose').addEventListener('click', () =>
    compose(session, (draft) => {
      drafts.messages = [draft, ...drafts.messages].slice(0, MOST_DRAFTS);
      tree.selectedPaths = [[root, drafts]];
      open(drafts);
    }),
  );
  $('#delete').addEventListener('click', async () => {
    const message = table?.selectedRecords[0];
    if (!message || !(await confirm(session, `Delete “${message.subject}”?`, { yes: 'Delete' }))) return;
    folder.messages = folder.messages.filter((other) => other !== message);
    list();
  });
}

export default function (app: App): void {
  app.page('/gallery/mail', new URL('./mail.html', import.meta.url), mount);
}
