import { joinPath, listSome, type Location, type PlanContext } from '#core';
import { readJsonObject } from '#readers/build-files';
import { Code, createModuleResolver, isCodeFile, parseFiles } from '#readers/code';
import { isProductionCode, loadTokenScanner, readTexts, settingsIn } from '#rules';
import { findCapability } from '../capabilities/find-capability';
import type { Facts } from '../facts';
import { FRAMEWORKS } from '../frameworks';
import type { Capability, ReadinessOptions } from '../options';
import { detectKind } from './kind';
import { importedLibraries } from './libraries';
import { livenessIn } from './liveness';
import { moduleMapOf } from './module-map';
import { readDelivery } from './read-delivery';
import { findRoutes } from './routes';

/** Reads and parses each of these files once. `notes` gets what could not be read. */
export async function readFacts(
  plan: PlanContext<ReadinessOptions>,
  judged: readonly string[],
  notes: string[],
): Promise<Facts> {
  const {
    workspace: { snapshot },
    project,
    options,
  } = plan;
  const texts = await readTexts(snapshot, project.root, judged, notes);
  const others = texts.filter((text) => !isProductionCode(text));
  const [own, modules, delivery, settings, scanTokens, projectJson] = await Promise.all([
    parseFiles(texts.filter(isProductionCode)),
    moduleMapOf(plan),
    readDelivery(plan, others),
    settingsIn(others),
    loadTokenScanner(texts),
    readJsonObject(snapshot, joinPath(project.root, 'project.json')),
  ]);
  const broken = own.flatMap((file) =>
    // The grammar does not know `export type *`, and nothing is lost by that.
    file
      .all('error')
      .filter(({ text }) => text !== 'type')
      .slice(0, 1)
      .map(({ start }) => `${file.path}:${file.locate(start).line}`),
  );
  if (broken.length > 0)
    notes.push(
      `Some code could not be parsed, so findings near it may be missing: ${listSome(broken)}.`,
    );

  const resolve = createModuleResolver(modules);
  const declared = projectJson?.projectType;
  const libraries =
    declared === 'library' ? [] : await importedLibraries(snapshot, own, judged, resolve);
  const wide = Code.of([...own, ...libraries], resolve);
  const code = wide.narrowedTo(own);
  const ownFiles = new Set(own);
  const isLive = livenessIn(wide, ownFiles);
  const frameworks = FRAMEWORKS.filter(({ module }) => wide.uses(module).length > 0);
  const found = findRoutes(wide, frameworks);
  const allRoutes = found.filter(({ node }) => ownFiles.has(node.file) || isLive(node));
  const { kind, entry } = detectKind({
    ...delivery,
    code,
    wide,
    frameworks,
    allRoutes,
    isLive,
    declared,
  });

  const manifest = ['go.mod', 'project.json', 'package.json']
    .map((name) => joinPath(project.root, name))
    .find((file) => judged.includes(file));
  const evidence = new Map<Capability, Location | undefined>();
  const facts: Facts = {
    ...delivery,
    project,
    options,
    kind,
    frameworks,
    code,
    wide,
    allRoutes,
    settings,
    scanTokens,
    isLive,
    routes: found.filter(({ node }) => ownFiles.has(node.file)),
    texts: others,
    testFiles: others
      .filter(({ role, path }) => role === 'test' && isCodeFile(path))
      .map(({ path }) => path),
    // JSON has no comments, so a finding there could not be suppressed.
    anchor:
      entry?.file.path ??
      own.find(({ path }) => /(^|\/)(index|main)\.\w+$/.test(path))?.path ??
      own[0]?.path ??
      manifest ??
      judged[0] ??
      project.root,
    evidenceOf(capability) {
      if (!evidence.has(capability)) evidence.set(capability, findCapability(facts, capability));
      return evidence.get(capability);
    },
  };
  return facts;
}
