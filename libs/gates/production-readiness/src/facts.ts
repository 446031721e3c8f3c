import {
  compareText,
  defineFact,
  derivedFact,
  isWithin,
  joinPath,
  once,
  partsOf,
  relativePath,
  type Fact,
  type FactSource,
  type FactTable,
  type GateContext,
  type PlanContext,
  type Project,
} from '#core';
import { isCodeFile } from '#languages';
import { codeTexts, projectCode, projectRoutes, projectSides, type CodeTexts } from '#system/facts';
import { customRules } from './custom';
import { DELIVERY_INPUTS } from './inputs';
import { isJudged, OTHER_GLOBS } from './judged-files';
import type { ReadinessOptions } from './options';
import type { ReadinessFacts, ReadinessRule } from './readiness-facts';

export function filesToAudit({
  project: { root, files },
  options: { modules },
}: PlanContext<ReadinessOptions>): string[] {
  const isInModule = (file: string, module: string): boolean =>
    isWithin(joinPath(root, module), file) ||
    `/${relativePath(root, file)}`.includes(`/${joinPath(module)}/`);
  return files.filter(
    (file) => isJudged(file) && (modules?.some((module) => isInModule(file, module)) ?? true),
  );
}

/** The project, narrowed to the `modules` option. Whole, it shares its facts with other gates. */
const audited = defineFact({
  compute: (context: PlanContext<ReadinessOptions>): Project =>
    context.options.modules
      ? { ...context.project, focus: filesToAudit(context) }
      : context.project,
});

function ofAudited<Value>(shared: Fact<Value>): Fact<Value> {
  return defineFact({
    needs: [audited, shared],
    compute: async ({ get }) => get(shared, await get(audited)),
  });
}

const [sources, parsed, served, sides] = [
  ofAudited(codeTexts),
  ofAudited(projectCode),
  ofAudited(projectRoutes),
  ofAudited(projectSides),
];

/** Every file that it judges. */
const files = defineFact<CodeTexts, ReadinessOptions>({
  needs: [sources],
  reads: () => ({ projectFiles: OTHER_GLOBS }),
  async compute({ get, ...context }) {
    const { readTexts } = await import('#rules');
    const code = await get(sources);
    const notes = [...code.notes];
    const paths = filesToAudit(context).filter((file) => !isCodeFile(file));
    const others = await readTexts(context.workspace.snapshot, context.project.root, paths, notes);
    return { texts: [...code.texts, ...others].sort((a, b) => compareText(a.path, b.path)), notes };
  },
});

const texts = derivedFact(files, (all) =>
  all.texts.filter(({ role, path }) => role !== 'production' || !isCodeFile(path)),
);

const settings = defineFact({
  needs: [texts],
  compute: async ({ get }) => (await import('#rules')).settingsIn(await get(texts)),
});

const delivery = defineFact({
  needs: [texts],
  reads: () => DELIVERY_INPUTS,
  compute: async ({ get, ...context }) =>
    (await import('./project/read-delivery.js')).readDelivery(context, await get(texts)),
});

const service = defineFact({
  needs: [parsed, served, sides, delivery, texts],
  async compute({ get, ...context }: GateContext<ReadinessOptions> & FactSource) {
    const { describeService } = await import('./project/service.js');
    const [code, routes, shipping] = await Promise.all([get(parsed), get(served), get(delivery)]);
    return describeService(
      {
        ...code,
        ...routes,
        ...shipping,
        ...(await get(sides)),
        texts: await get(texts),
        options: context.options,
      },
      context.project,
      filesToAudit(context),
    );
  },
});

const own = defineFact({
  compute: ({ project, options }: PlanContext<ReadinessOptions>) => ({ project, options }),
});

export const FACTS: FactTable<ReadinessFacts & { customRules: readonly ReadinessRule[] }> = {
  customRules: customRules.fact,
  ...partsOf(own, ['project', 'options']),
  ...partsOf(parsed, ['code', 'wide', 'isLive']),
  ...partsOf(served, ['frameworks', 'routes', 'allRoutes', 'routeGaps']),
  ...partsOf(sides, ['runsOnServer']),
  ...partsOf(delivery, [
    'dockerfiles',
    'pipelines',
    'ciCommands',
    'taskCommands',
    'packageJsons',
    'goMod',
    'makeTargets',
    'inherited',
  ]),
  ...partsOf(service, ['kind', 'anchor', 'evidenceOf']),
  texts,
  settings,
  testFiles: derivedFact(texts, (all) =>
    all.filter(({ role, path }) => role === 'test' && isCodeFile(path)).map(({ path }) => path),
  ),
  scanTokens: defineFact({
    needs: [files],
    compute: async ({ get }) => (await import('#rules')).loadTokenScanner((await get(files)).texts),
  }),
  guardedHandlers: defineFact({
    needs: [parsed, served],
    async compute({ get }) {
      const { guardedHandlersOf } = await import('#system/routes');
      const [{ wide }, { allRoutes }] = await Promise.all([get(parsed), get(served)]);
      return once(() => guardedHandlersOf(wide, allRoutes));
    },
  }),
  multiTenant: defineFact({
    needs: [parsed, settings],
    compute: async ({ get }) =>
      (await import('#rules')).isMultiTenant((await get(parsed)).code, await get(settings)),
  }),
  unread: defineFact({
    needs: [files, parsed],
    compute: async ({ get }) => [...(await get(files)).notes, ...(await get(parsed)).notes],
  }),
};
