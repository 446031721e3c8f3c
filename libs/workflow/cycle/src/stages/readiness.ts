import type { GateResult, KnownChange } from '#core';
import type { Condition } from '../state/state';
import { conditionFrom, type Reading } from './from-results';
import { runGate } from './run-gate';
import { touchedProjects, type Verdict, type Work } from './work';

/** The numbers by which the `dimensions` option of production-readiness knows them. */
const DIMENSION = {
  metrics: 10,
  telemetry: 11,
  healthChecks: 12,
  logging: 15,
  containers: 24,
  multiTenancy: 33,
  licenceHeaders: 34,
};

type Audited = Reading & { dimensions: number[] };

export const TENANCY: Audited = {
  name: 'multi-tenancy',
  otherwise: 'No changed project has a MULTI_TENANT setting.',
  dimensions: [DIMENSION.multiTenancy],
  rules: /\/(tenant-from-request|shared-cache-key)$/,
};

export const LICENCE_HEADERS: Audited = {
  name: 'licence headers',
  otherwise: 'No changed project has a LICENSE, and headers on most of its files.',
  dimensions: [DIMENSION.licenceHeaders],
  rules: /\/missing-license-header$/,
  insistsFrom: 'low',
};

const CONTAINERS: Audited = {
  name: 'containers',
  otherwise: 'No changed project has a Dockerfile or a Compose file.',
  dimensions: [DIMENSION.containers],
};

const OBSERVABILITY: Audited = {
  name: 'observability',
  otherwise: 'No changed project has code that logs, or that runs as a service.',
  dimensions: [DIMENSION.metrics, DIMENSION.telemetry, DIMENSION.healthChecks, DIMENSION.logging],
};

export function audit(
  { workspace }: Work,
  change: KnownChange,
  { dimensions, insistsFrom }: Audited,
  paths?: string[],
): Promise<GateResult[]> {
  // A least score is meant for the whole audit.
  const options = { dimensions, minScore: 0 };
  // A stage that insists on a rule must see its optional findings too.
  return runGate(workspace, {
    gate: 'production-readiness',
    change,
    paths,
    options,
    strict: insistsFrom !== undefined,
  });
}

/** A task answers for the whole of each project that it changed, less what the baseline holds. */
async function onWholeProjects(
  work: Work,
  reading: Audited,
  from: 'task' | 'cycle',
): Promise<Condition> {
  const change = await work.since(from);
  const roots = touchedProjects(work.workspace, change);
  const projects = work.workspace.projects.filter(
    ({ root, files }) => roots.includes(root) && files.length > 0,
  );
  const paths = projects.map(({ root }) => root);
  const results = paths.length > 0 ? await audit(work, change, reading, paths) : [];
  const own = results.filter(({ project }) => projects.some(({ name }) => name === project));
  return conditionFrom(own, reading);
}

export async function judgeContainers(work: Work): Promise<Verdict> {
  return { conditions: [await onWholeProjects(work, CONTAINERS, 'task')] };
}

export async function judgeObservability(work: Work): Promise<Verdict> {
  return { conditions: [await onWholeProjects(work, OBSERVABILITY, 'task')] };
}

export async function judgeTenancy(work: Work): Promise<Verdict> {
  return { conditions: [await onWholeProjects(work, TENANCY, 'cycle')] };
}
