import { Code } from '#analysis';
import {
  groupBy,
  ignoreRefusal,
  inReadBatches,
  isGoFile,
  nameOf,
  once,
  parentOf,
  readText,
  selfAndAncestors,
  unique,
  type Snapshot,
} from '#core';
import {
  createModuleResolver,
  isBuiltOnlyForTests,
  isCodeFile,
  looksGenerated,
  parseFiles,
  surfaceOf,
  type CodeFile,
  type ModuleResolver,
} from '#languages';
import { goModulePath, packageAliases, tsconfigAliases, type Aliases } from '#readers/build-files';
import { declaredIn, wordsIn } from './words';

const TSCONFIG = /^[jt]sconfig(\.[\w.-]+)?\.json$/;

const isGoTest = (path: string): boolean => path.endsWith('_test.go');

/** The workspace on one side of a change. It reads and parses each file once, on demand. */
export class Tree {
  private readonly texts = new Map<string, Promise<string | undefined>>();
  private readonly parsed = new Map<string, Promise<CodeFile | undefined>>();

  /** `sameIn` names another tree that has this very file, whose work is then shared. */
  constructor(
    readonly snapshot: Snapshot,
    private readonly sameIn: (file: string) => Tree | undefined = () => undefined,
  ) {}

  text(file: string): Promise<string | undefined> {
    const text =
      this.texts.get(file) ??
      this.sameIn(file)?.text(file) ??
      readText(this.snapshot, file).catch(ignoreRefusal);
    this.texts.set(file, text);
    return text;
  }

  file(path: string): Promise<CodeFile | undefined> {
    const file = this.parsed.get(path) ?? this.sameIn(path)?.file(path) ?? this.parse(path);
    this.parsed.set(path, file);
    return file;
  }

  async files(paths: readonly string[]): Promise<CodeFile[]> {
    const wanted = unique(paths).filter(isCodeFile);
    await this.matching(wanted, () => true);
    const files: CodeFile[] = [];
    for (const path of wanted) {
      const file = await this.file(path);
      if (file) files.push(file);
    }
    return files;
  }

  /** Those of the files whose text passes the test. */
  async matching(files: readonly string[], test: (text: string) => boolean): Promise<string[]> {
    const found: string[] = [];
    for (const batch of inReadBatches(files)) {
      const texts = await Promise.all(batch.map((file) => this.text(file)));
      found.push(...batch.filter((_, index) => test(texts[index] ?? '')));
    }
    return found;
  }

  /** The Go files of a folder, tests included. */
  goFilesIn(folder: string): string[] {
    return this.goFolders().get(folder) ?? [];
  }

  /** These files, with names that resolve into their own packages and into what they import. */
  async codeOf(paths: readonly string[]): Promise<Code> {
    const [own, resolve] = await Promise.all([this.files(paths), this.resolver()]);
    const used = new Set(own.flatMap(({ text }) => wordsIn(text)));
    const declaringUsed = (files: readonly string[]): Promise<string[]> =>
      this.matching(unique(files), (text) => declaredIn(text).some((name) => used.has(name)));
    const importsOf = (files: readonly CodeFile[]): string[] =>
      files.flatMap(({ path, imports }) =>
        imports.flatMap(({ specifier }) => resolve(path, specifier)),
      );

    const packages = own.flatMap(({ path, semantics }) =>
      semantics.packages
        ? this.goFilesIn(parentOf(path)).filter((other) => isGoTest(path) || !isGoTest(other))
        : [],
    );
    const imported = importsOf(own).filter((path) => !isGoTest(path));
    const scripts = await this.files(imported.filter((path) => !isGoFile(path)));
    // A library's constants are usually one barrel file further away.
    const barrels = scripts.filter((file) => surfaceOf(file).reexports.length > 0);
    const further = await declaringUsed([...packages, ...imported, ...importsOf(barrels)]);
    const all = await this.files([...paths, ...scripts.map(({ path }) => path), ...further]);
    return Code.of(all, resolve).narrowedTo(own);
  }

  /** These files, and all the production code that they import, directly or not. */
  async withImports(paths: readonly string[]): Promise<Code> {
    const resolve = await this.resolver();
    const reached = new Set(paths);
    const all: CodeFile[] = [];
    for (let frontier = paths; frontier.length > 0;) {
      const files = await this.files(
        await this.matching(
          frontier,
          (text) => !looksGenerated(text) && !isBuiltOnlyForTests(text),
        ),
      );
      all.push(...files);
      frontier = unique(
        files.flatMap(({ path, imports }) =>
          imports.flatMap(({ specifier }) => resolve(path, specifier)),
        ),
      ).filter((path) => !reached.has(path) && !isGoTest(path));
      for (const path of frontier) reached.add(path);
    }
    return Code.of(all, resolve);
  }

  /** The aliases of the tsconfig files above a folder, then the names of the workspace's packages. */
  readonly aliases = once(async (): Promise<(folder: string) => Aliases> => {
    const { snapshot } = this;
    const configs = snapshot.files.filter((file) => TSCONFIG.test(nameOf(file)));
    const [declared, packages] = await Promise.all([
      Promise.all(configs.map((file) => tsconfigAliases(snapshot, file).catch(ignoreRefusal))),
      Promise.all(
        this.foldersWith('package.json').map((root) =>
          packageAliases(snapshot, root).catch(ignoreRefusal),
        ),
      ),
    ]);
    const named = packages.flatMap((aliases) => aliases ?? []);
    const byFolder = new Map<string, Aliases>();
    configs.forEach((file, index) => {
      byFolder.set(parentOf(file), [
        ...(byFolder.get(parentOf(file)) ?? []),
        ...(declared[index] ?? []),
      ]);
    });
    return (folder) => [
      ...selfAndAncestors(folder).flatMap((at) => byFolder.get(at) ?? []),
      ...named,
    ];
  });

  readonly resolver = once(async (): Promise<ModuleResolver> => {
    const modules = await Promise.all(
      this.foldersWith('go.mod').map(
        async (root) => [(await goModulePath(this.snapshot, root)) ?? root, root] as const,
      ),
    );
    return createModuleResolver({
      files: new Set(this.snapshot.files.filter(isCodeFile)),
      goModules: new Map(modules),
      aliases: await this.aliases(),
    });
  });

  private readonly goFolders = once(() => groupBy(this.snapshot.files.filter(isGoFile), parentOf));

  private foldersWith(name: string): string[] {
    return this.snapshot.files.filter((file) => nameOf(file) === name).map(parentOf);
  }

  private async parse(path: string): Promise<CodeFile | undefined> {
    const text = await this.text(path);
    return text === undefined
      ? undefined
      : (await parseFiles([{ path, text }]).catch(ignoreRefusal))?.[0];
  }
}
