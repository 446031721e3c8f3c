import { GatesError, type Location, type Workspace } from '#core';
import { readMarkdown, readTaskProgress, type MarkdownDocument } from '#readers/markdown';
import { locationOf, readSpecs, type SpecDocument } from '#readers/specs';
import { documentFilesOf, labelOfTaskFile, TESTED_LAYERS } from './documents';

export interface Criterion extends Location {
  /** As a test would claim it in full. */
  id: string;
  /** The same for every spelling of its ID. */
  key: string;
  /** The ID of its spec, or the path of its task file. */
  document: string;
  /** Whether its key is short, such as `AC-1`, and so holds only in its document. */
  isShort: boolean;
  task?: string;
  /** On one line. */
  text: string;
  /** All of its Markdown, to tell whether a change touches it. */
  source: string;
  /** Why it must be proved already, such as "REQ-01 is approved". */
  boundBy?: string;
}

export interface Criteria {
  all: Criterion[];
  /** The IDs of the elements that exist and need no test, so that naming one is no mistake. */
  others: ReadonlySet<string>;
  unreadable: string[];
}

const LONGEST_TEXT = 200;

/** The criteria of REQ, EARS and task files: of these files, or of the whole workspace. */
export async function readCriteria(
  workspace: Workspace,
  only?: ReadonlySet<string>,
): Promise<Criteria> {
  const { source, specs, taskFiles } = documentFilesOf(workspace);
  const isWanted = (file: string): boolean => only?.has(file) ?? true;
  const ids = specs.filter(({ layer, file }) => TESTED_LAYERS.includes(layer) && isWanted(file));
  const { documents } = await readSpecs(
    source,
    ids.map(({ id }) => id),
  );
  const all = documents.flatMap(criteriaOfSpec);
  const unreadable = documents.flatMap((each) => each.unreadable.map(({ message }) => message));

  for (const file of taskFiles.filter(isWanted)) {
    try {
      const document = await readMarkdown(workspace.snapshot, file);
      all.push(...criteriaOfTasks(document, labelOfTaskFile(file, taskFiles)));
    } catch (error) {
      if (!(error instanceof GatesError)) throw error;
      unreadable.push(error.message);
    }
  }
  const others = new Set(documents.flatMap(({ elements }) => elements.map(({ key }) => key)));
  return { all, others, unreadable };
}

function criteriaOfSpec({ id, stage, status, criteria }: SpecDocument): Criterion[] {
  if (stage === 'retired') return [];
  const boundBy = stage === 'approved' ? `${id} is ${status?.toLowerCase() ?? stage}` : undefined;
  return criteria
    .filter(({ deprecated }) => !deprecated)
    .map((element) => ({
      ...locationOf(element),
      id: element.legacy ? `${id}/${element.key}` : element.written,
      key: element.key,
      document: id,
      isShort: element.legacy,
      text: oneLine(element.title),
      source: element.text,
      boundBy,
    }));
}

function criteriaOfTasks(document: MarkdownDocument, label: string): Criterion[] {
  return readTaskProgress(document).flatMap(({ task, done, criteria }) =>
    criteria.map(({ key, text, start, end }) => ({
      file: document.file,
      ...document.lines().positionAt(start),
      id: `${label}/${task.key}/${key}`,
      key,
      document: document.file,
      isShort: true,
      task: task.key,
      text: oneLine(text),
      source: document.text.slice(start, end),
      boundBy: done ? `${task.written} is done` : undefined,
    })),
  );
}

function oneLine(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length > LONGEST_TEXT ? `${line.slice(0, LONGEST_TEXT - 1)}…` : line;
}
