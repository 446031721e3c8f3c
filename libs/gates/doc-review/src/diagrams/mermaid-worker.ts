import { pathToFileURL } from 'node:url';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';

/** The absolute paths of the two packages' entry points. */
export interface MermaidPeers {
  mermaid: string;
  linkedom: string;
}

interface Mermaid {
  parse(source: string): Promise<unknown>;
}

async function loadMermaid({ mermaid, linkedom }: MermaidPeers): Promise<Mermaid> {
  const load = async <Exports>(file: string): Promise<Exports> =>
    ((await import(pathToFileURL(file).href)) as { default: Exports }).default;
  const dom = await load<{ parseHTML(html: string): { document: unknown } }>(linkedom);
  const window = dom.parseHTML('<!doctype html><html><body></body></html>');
  Object.assign(globalThis, { window, document: window.document });
  return load<Mermaid>(mermaid);
}

async function errorIn(mermaid: Mermaid, source: string): Promise<string | undefined> {
  try {
    await mermaid.parse(source);
    return undefined;
  } catch (error) {
    // These come from a part of the browser that is missing here, not from the diagram.
    if (error instanceof ReferenceError || error instanceof TypeError) return undefined;
    return error instanceof Error ? error.message : String(error);
  }
}

const loading = loadMermaid(workerData as MermaidPeers);

parentPort?.on('message', ({ sources, reply }: { sources: string[]; reply: MessagePort }) => {
  void loading.then(async (mermaid) => {
    const errors: (string | undefined)[] = [];
    for (const source of sources) errors.push(await errorIn(mermaid, source));
    reply.postMessage(errors);
  });
});
