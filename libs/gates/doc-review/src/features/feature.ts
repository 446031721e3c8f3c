import { nameOf, parentOf, selfAndAncestors } from '#core';
import { readTasks, type IdDefinition, type MarkdownDocument } from '#readers/markdown';
import { readEntities, type Entity } from './entities';
import { readRequirements, type Requirement } from './requirements';

const ROLE_NAMES = {
  prd: 'prd|product-requirements?(?:-document)?|requirements',
  trd: 'trd|technical-(?:requirements|design)|design',
  api: 'api-(?:design|contracts?|spec)|api',
  model: 'data-?model',
  dependencies: 'dependency-map|dependencies',
  tasks: 'tasks|task-breakdown',
  subtasks: 'subtasks',
  plan: 'feature-map|delivery-(?:plan|roadmap)',
};
export type Role = keyof typeof ROLE_NAMES;

// The prefix is lazy, so that `api-design` is not read as the design of a feature called `api`.
const FILE_NAME = new RegExp(
  `^(?:(?:gate-?)?\\d+-)?(?:(.+?)-)??(?:${Object.values(ROLE_NAMES)
    .map((names) => `(${names})`)
    .join('|')})$`,
);

/** The documents that plan one feature. They share a folder, and any prefix of their names. */
export interface Feature extends Partial<Record<Role, MarkdownDocument>> {
  folder: string;
  documents: MarkdownDocument[];
  requirements: Requirement[];
  taskList: IdDefinition[];
  apiEntities: Entity[];
  modelEntities: Entity[];
}

export function findFeatures(project: readonly MarkdownDocument[]): Feature[] {
  const groups = new Map<string, Partial<Record<Role, MarkdownDocument>>>();
  for (const document of project) {
    const stem = nameOf(document.file)
      .toLowerCase()
      .replace(/\.\w+$/, '')
      .replace(/[_. ]/g, '-');
    const [, prefix = '', ...names] = FILE_NAME.exec(stem) ?? [];
    const role = Object.keys(ROLE_NAMES)[names.findIndex(Boolean)];
    const key = `${parentOf(document.file)}/${prefix}`;
    if (role) groups.set(key, { [role]: document, ...groups.get(key) });
  }

  const details = project.filter(({ file }) => /(?:^|\/)(?:sub)?tasks\//.test(file));
  return [...groups].flatMap(([key, roles]) => {
    const { prd, api, model, tasks } = roles;
    const own = Object.values(roles);
    const taskList = tasks ? readTasks(tasks).tasks : [];
    // Names such as api.md and design.md are common in manuals, which plan nothing.
    if (taskList.length === 0 && !(prd && own.length > 1) && !(api && model)) return [];
    const folder = parentOf(key);
    const folders = key.endsWith('/')
      ? ['tasks', 'subtasks'].map((name) => (key + name).replace(/^\.\//, ''))
      : [];
    const below = details.filter(({ file }) =>
      selfAndAncestors(file).some((at) => folders.includes(at)),
    );
    return {
      ...roles,
      folder,
      documents: [...own, ...below],
      requirements: prd ? readRequirements(prd) : [],
      taskList,
      apiEntities: api ? readEntities(api) : [],
      modelEntities: model ? readEntities(model) : [],
    };
  });
}

/** What was understood of a feature, for the report. */
export function summarise(feature: Feature): Record<string, string | number> {
  return {
    folder: feature.folder,
    documents: feature.documents.length,
    requirements: feature.requirements.length,
    tasks: feature.taskList.length,
    dependencies: feature.tasks ? readTasks(feature.tasks).dependencies.length : 0,
    entities: new Set(feature.modelEntities.map(({ key }) => key)).size,
  };
}
