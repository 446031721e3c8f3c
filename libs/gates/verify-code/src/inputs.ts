import {
  isWithin,
  joinPath,
  parentOf,
  selfAndAncestors,
  unique,
  type GateInputs,
  type PlanContext,
} from '#core';
import {
  followCommands,
  localGoModules,
  splitCommands,
  withImportedGoPackages,
  withoutLaunchers,
  type Words,
} from '#readers/build-files';
import { allAliases, CHECKS } from './checks';
import { configuredCommand, type VerifyCodeOptions } from './options';
import { CONFIG_GLOB, filesUsedFromOutside } from './outside-files';
import { isPlaceholder } from './plan/command-traits';
import { findOwnTarget, targetsToRunFirst } from './plan/own-targets';
import { gatherFacts, type ProjectFacts } from './plan/project-facts';
import { isGoFile, isScriptFile, isSourceFile } from './source-files';

const GO_TOOLS = ['go', 'gofmt', 'goimports', 'golangci-lint'];
const NODE_TOOLS = ['node', 'biome', 'eslint', 'jest', 'prettier', 'tsc', 'vitest', 'vue-tsc'];
// These differ between machines without changing a result, and would spoil a shared cache.
const SHELL_BASICS = new Set(
  `awk basename bash cat cd chmod command cp cut date diff dirname done echo esac exit export false fi find
  for git grep head kill ls mkdir mktemp mv printf pwd read rm sed seq set sh sleep sort tail tee test touch tr
  true uniq wait wc which`.split(/\s+/),
);

type Context = PlanContext<VerifyCodeOptions>;

export async function hasCodeToVerify(context: Context): Promise<boolean> {
  if (context.project.files.some(isSourceFile)) return true;
  const facts = await gatherFacts(context);
  if (context.project.files.length === 0) return false;
  if (facts.makefile !== undefined) return true;
  // Any other language has code where it has a check. A parent's scripts speak for its children.
  return (
    facts.nested.length === 0 &&
    (CHECKS.some((check) => findOwnTarget(check, facts)) ||
      !isPlaceholderOrNone(scriptCommands(facts)))
  );
}

const isPlaceholderOrNone = (commands: Words[]): boolean =>
  commands.length === 0 || isPlaceholder(commands);

export async function inputsOf(context: Context): Promise<GateInputs> {
  const facts = await gatherFacts(context);
  const { project, makefile, packageManager, installRoot } = facts;
  const hasGo = project.files.some(isGoFile);
  const commands = [...scriptCommands(facts), ...configuredCommands(facts), ...makeCommands(facts)];

  const tools = [
    ...(hasGo ? GO_TOOLS : []),
    ...(project.files.some(isScriptFile) ? NODE_TOOLS : []),
    ...(makefile === undefined ? [] : ['make']),
    // npm comes with Node.js, whose version already counts.
    ...(Object.keys(facts.scripts).length > 0 ? ['node', packageManager] : []),
    ...commands.map((words) => withoutLaunchers(words)[0] ?? ''),
  ].filter((name) => /^\w[\w.+-]*$/.test(name) && !SHELL_BASICS.has(name) && name !== 'npm');

  return {
    projectFiles: ['**/*'],
    workspaceFiles: unique([
      ...selfAndAncestors(project.root)
        .slice(1)
        .map((above) => joinPath(above, CONFIG_GLOB)),
      ...(await filesUsedFromOutside(facts, commands)),
      ...(hasGo ? await importedGoFiles(facts) : []),
    ]),
    dependencyFiles: true,
    tools: { names: unique(tools).sort(), from: installRoot },
    dependsOn: targetsToRunFirst(facts),
  };
}

function scriptCommands(facts: ProjectFacts): Words[] {
  const names = CHECKS.flatMap(allAliases).filter((name) => facts.scripts[name]?.trim());
  return followCommands(
    names.map((name) => ['npm', 'run', name]),
    facts,
  );
}

function makeCommands(facts: ProjectFacts): Words[] {
  return followCommands([['make', ...CHECKS.flatMap(allAliases)]], facts).slice(1);
}

function configuredCommands(facts: ProjectFacts): Words[] {
  const scripts = CHECKS.flatMap((check) => {
    const own = findOwnTarget(check, facts);
    return (
      configuredCommand(facts.options.checks[check.name]) ??
      (own?.delegable === false ? own.target.commands : [])
    );
  });
  return followCommands(scripts.flatMap(splitCommands), facts);
}

/** Nx's graph has no edges between Go projects unless a Go plugin adds them. */
async function importedGoFiles({
  workspace: { snapshot },
  project,
  goModule,
  nested,
}: ProjectFacts): Promise<string[]> {
  if (goModule === undefined) return [];
  const otherModules = await localGoModules(snapshot, goModule);
  const sharesModule =
    goModule !== project.root || nested.some(({ files }) => files.some(isGoFile));
  if (!sharesModule && otherModules.length === 0) return [];

  const own = new Set(project.files.filter(isGoFile).map(parentOf));
  const imported = [...(await withImportedGoPackages(snapshot, goModule, own))].filter(
    (folder) => !own.has(folder),
  );
  return [
    ...otherModules.map((root) => joinPath(root, 'go.{mod,sum}')),
    // A package may embed files from the folders below it.
    ...imported
      .sort()
      .map((folder) => joinPath(folder, isWithin(folder, project.root) ? '*' : '**/*')),
  ];
}
