import {
  anyWord,
  joinPath,
  memoise,
  once,
  parentOf,
  readText,
  selfAndAncestors,
  type PlanContext,
  type Snapshot,
} from '#core';
import {
  goDirectives,
  MAKEFILE_NAMES,
  parseMakefiles,
  readPackageJson,
} from '#readers/build-files';
import { isDockerfile, readDockerfile, readPipeline, readTasks } from '#readers/delivery';
import { readTexts, type ProjectText } from '#rules';
import { ciFilesOf, TASK_FILES } from '../inputs';
import { ciCommandsOf, commandsIn } from './ci-commands';
import type { Delivery } from './delivery';

const readCi = memoise(async (snapshot: Snapshot) => {
  const files = ciFilesOf(snapshot);
  const [pipelines, scripts] = await Promise.all([
    readTexts(snapshot, '.', files.pipelines, []),
    readTexts(snapshot, '.', files.scripts, []),
  ]);
  return {
    pipelines: await Promise.all(pipelines.map(({ path, text }) => readPipeline(path, text))),
    scripts: new Map(scripts.map(({ path, text }) => [path, text])),
  };
});

const NOT_FOR_PRODUCTION =
  anyWord(`dev develop development devcontainer local debug test tests integration e2e ci
  lint builder tools? docs examples? samples? gitpod deb packaging/debian rpm`);
/** An image for development, tests or CI, or a base for others, is not what runs in production. */
const NOT_SHIPPED = new RegExp(`(^|[/._-])${NOT_FOR_PRODUCTION}([/._-]|$)|file[._-]base$`, 'i');

/** How the project is built, checked and shipped. */
export async function readDelivery(
  { workspace: { snapshot }, project }: PlanContext<unknown>,
  texts: readonly ProjectText[],
): Promise<Delivery> {
  const folders = selfAndAncestors(project.root);
  const above = (names: readonly string[]): string[] =>
    folders
      .flatMap((folder) => names.map((name) => joinPath(folder, name)))
      .filter((file) => snapshot.has(file));
  const manifestAt = async (
    path: string,
  ): Promise<{ path: string; text: string; own: boolean }> => ({
    path,
    text: await readText(snapshot, path),
    own: project.files.includes(path),
  });

  const { pipelines, scripts } = await readCi(snapshot);
  const packageJsons = (
    await Promise.all(
      above(['package.json']).map(async (path) => {
        const content = await readPackageJson(snapshot, parentOf(path));
        return content ? [{ ...(await manifestAt(path)), content }] : [];
      }),
    )
  ).flat();
  const [goMod] = await Promise.all(above(['go.mod']).slice(0, 1).map(manifestAt));
  const makefiles = await Promise.all(
    above(MAKEFILE_NAMES)
      .reverse()
      .map((path) => readText(snapshot, path)),
  );
  const included =
    makefiles.length > 0
      ? [...scripts].filter(([path]) => path.endsWith('.mk')).map(([, text]) => text)
      : [];
  const makeTargets = parseMakefiles([...makefiles, ...included]);
  const images = texts.filter(
    ({ path, role }) =>
      isDockerfile(path) &&
      role !== 'test' &&
      !NOT_SHIPPED.test(project.root === '.' ? path : path.slice(project.root.length)),
  );
  const taskFiles = above(TASK_FILES).filter((path) => /(\.ya?ml|justfile)$/.test(path));
  const tasks = (
    await Promise.all(
      taskFiles.map(async (path) => readTasks(path, await readText(snapshot, path))),
    )
  ).flat();
  const callees = {
    scripts: packageJsons.map(({ content }) => content.scripts),
    make: makeTargets,
    tasks,
    shellScripts: scripts,
  };

  return {
    pipelines,
    packageJsons,
    goMod: goMod && { ...goMod, content: goDirectives(goMod.text) },
    makeTargets,
    dockerfiles: await Promise.all(images.map(({ path, text }) => readDockerfile(path, text))),
    ciCommands: once(() => ciCommandsOf(pipelines, callees)),
    taskCommands: once(() => [
      ...[
        ...callees.scripts.flatMap(Object.values<string>),
        ...tasks.map(({ script }) => script),
      ].flatMap((script) => commandsIn(script, { ...callees, scripts: [] })),
      ...[...makeTargets.values()].flatMap(({ commands }) => commands()),
    ]),
    inherited: (names) => above(names)[0],
  };
}
