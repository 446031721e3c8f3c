import { isBuiltin } from 'node:module';
import {
  defineRule,
  ignoreRefusal,
  isWithin,
  joinPath,
  nameOf,
  parentOf,
  selfAndAncestors,
} from '#core';
import {
  findGoModule,
  goDirectives,
  goModulePath,
  localGoModules,
  readPackageJson,
} from '#readers/build-files';
import { isCodeFile, type CodeFile, type Import } from '#languages';
import { flag, goFile, tsFile } from '#rules';
import { codeEdits, pathsOn, type Review } from '../change/review';
import type { Tree } from '../change/tree';
import type { ReviewRule } from './review-rule';

const PACKAGE = /^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*(?=\/|$)/;
/** Where a bundler, a test runner or a declaration gives a name that no package has. */
const NAMES_MODULES =
  /\.d\.[cm]?ts$|(^|\/)([\w.-]+\.config\.\w+|\.babelrc|deno\.jsonc?|import_map\.json)$/;
/** Hosts that hand these to the code that they run. */
const PROVIDED = /^(vscode|k6|bun|meteor|aws-sdk)$/;
/** The names that a framework resolves for the projects that declare it. */
const FROM_FRAMEWORK = new Map(
  Object.entries({
    '@docusaurus/core': /^@(site|theme(-original|-init)?|generated|docusaurus)\//,
    'ember-source': /^(@ember|@glimmer)\/|^(ember|rsvp)$/,
    nuxt: /^(vue|vue-router|h3|ofetch)$/,
    vitepress: /^(@theme\/|vue$)/,
  }),
);

/** The package or module that an import needs and that no manifest above its file declares. */
async function missingFor(
  tree: Tree,
  { node: { file }, specifier }: Import,
): Promise<string | undefined> {
  if ((await tree.resolver())(file.path, specifier).length > 0) return undefined;
  const missing = file.semantics.packages ? missingModule : missingPackage;
  return missing(tree, parentOf(file.path), specifier).catch(ignoreRefusal);
}

async function missingModule(
  tree: Tree,
  folder: string,
  specifier: string,
): Promise<string | undefined> {
  const { snapshot } = tree;
  const root = findGoModule(snapshot, folder);
  // The paths of the standard library have no dot in their first part.
  if (root === undefined || !/^[^/]*\./.test(specifier)) return undefined;
  for (const module of [root, ...(await localGoModules(snapshot, root))]) {
    const required = goDirectives((await tree.text(joinPath(module, 'go.mod'))) ?? '')
      .filter(({ verb }) => verb === 'require')
      .map(({ args }) => args[0]);
    const known = [await goModulePath(snapshot, module), ...required];
    if (known.some((path) => path !== undefined && isWithin(path, specifier))) return undefined;
  }
  return specifier;
}

async function missingPackage(
  tree: Tree,
  folder: string,
  specifier: string,
): Promise<string | undefined> {
  const { snapshot } = tree;
  const name = PACKAGE.exec(specifier)?.[0];
  if (name === undefined || isBuiltin(specifier) || PROVIDED.test(name)) return undefined;
  const folders = selfAndAncestors(folder);
  const manifests = await Promise.all(folders.map((each) => readPackageJson(snapshot, each)));
  const types = `@types/${name.replace(/^@(.*)\//, '$1__')}`;
  const isDeclared = manifests.some((each) =>
    each?.dependencies.some(
      (has) => has === name || has === types || FROM_FRAMEWORK.get(has)?.test(name),
    ),
  );
  if (isDeclared || !manifests.some(Boolean)) return undefined;

  const aliased = (await tree.aliases())(folder).some(
    ({ pathsOf, isCatchAll }) => !isCatchAll && pathsOf(specifier).length > 0,
  );
  if (aliased || folders.some((each) => snapshot.hasDirectory(joinPath(each, name))))
    return undefined;
  const scope = name.split('/')[0] ?? name;
  const naming = await tree.matching(
    snapshot.files.filter((file) => NAMES_MODULES.test(file)),
    (text) =>
      [`module '${name}`, `module "${name}`].some((form) => text.includes(form)) ||
      (/alias|moduleNameMapper|"imports"/.test(text) &&
        [name, `${scope}'`, `${scope}"`, `${scope}/(`].some((form) => text.includes(form))),
  );
  return naming.length > 0 ? undefined : name;
}

async function missingIn(tree: Tree, files: readonly CodeFile[]): Promise<[string, Import][]> {
  const found: [string, Import][] = [];
  for (const file of files) {
    const seen = new Set<string>();
    for (const each of file.imports) {
      // An import inside `try` is how a program uses an optional package.
      if (seen.has(each.specifier) || each.node.within('try')) continue;
      seen.add(each.specifier);
      const name = await missingFor(tree, each);
      if (name !== undefined) found.push([name, each]);
    }
  }
  return found;
}

/** The unchanged files that may import what the change took out of a manifest. */
async function usersOfDropped({ edits, after, context }: Review): Promise<string[]> {
  const found: string[] = [];
  for (const { path, diff } of edits.filter(({ path }) =>
    /^(package\.json|go\.mod)$/.test(nameOf(path)),
  )) {
    const names = diff.removedLines.flatMap(
      (line) => /^\s*(?:require\s+)?"?([@\w][\w@./~-]*)/.exec(line)?.[1] ?? [],
    );
    const dropped = names.filter(
      (name) =>
        !diff.after.some((line) => line.includes(`"${name}"`) || line.includes(`${name} v`)),
    );
    const below = context.workspace.projects
      .flatMap(({ files }) => files)
      .filter((file) => isCodeFile(file) && isWithin(parentOf(path), file));
    if (dropped.length > 0)
      found.push(
        ...(await after.matching(below, (text) =>
          dropped.some((name) => text.includes(`'${name}`) || text.includes(`"${name}`)),
        )),
      );
  }
  return found;
}

const PAD = tsFile("import pad from 'left-pad';");
const GO_MOD = 'module shop\n\ngo 1.24\n';

export const undeclaredImport: ReviewRule = defineRule({
  id: 'review/undeclared-import',
  severity: 'high',
  summary: 'Code imports a package that no package.json or go.mod above it declares.',
  why: 'It works only while something else happens to install that package, if the package exists at all.',
  remedy: 'Check that the name is right, then add it to the manifest.',
  blocks: 'When the change is the first to import it, since a clean install may then fail.',
  examples: () => ({
    bad: {
      ...PAD,
      'package.json': '{}\n',
      ...goFile('var router = chi.NewRouter()'),
      'go.mod': GO_MOD,
    },
    good: {
      ...PAD,
      'package.json': '{ "dependencies": { "left-pad": "^1.3.0" } }\n',
      ...goFile('var router = chi.NewRouter()'),
      'go.mod': `${GO_MOD}\nrequire github.com/go-chi/chi/v5 v5.2.0\n`,
    },
  }),
  needs: ['review'],
  async *check({ review }) {
    const { before, after, context } = review;
    const edits = codeEdits(review, 'production', 'test', 'tooling').filter(
      ({ path }) => !/(^|\/)(testdata|(__)?fixtures?(__)?)\//.test(path),
    );
    const users = await usersOfDropped(review);
    const reported = new Set<string>();
    const oldPath = new Map(edits.map((edit) => [edit.path, edit.before?.path]));
    for (const [name, { node }] of await missingIn(
      after,
      await after.files([...pathsOn('after', edits), ...users]),
    )) {
      if (reported.has(name)) continue;
      const wasMissingIn = async (paths: readonly string[]): Promise<boolean> =>
        (await missingIn(before, await before.files(paths))).some(([old]) => old === name);
      if (await wasMissingIn([oldPath.get(node.file.path) ?? node.file.path])) continue;
      reported.add(name);
      const others = [...context.project.files.filter(isCodeFile), ...pathsOn('before', edits)];
      const isOld = await wasMissingIn(
        await before.matching(others, (text) => text.includes(name)),
      );
      yield flag(
        node,
        `No manifest declares ${name}.${isOld ? ' Other files already imported it.' : ''}`,
        {
          subject: name,
          ...(isOld && { severity: 'low' }),
        },
      );
    }
  },
});
