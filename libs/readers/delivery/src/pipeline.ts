import { LineIndex, unique } from '#core';
import type { Setting } from './setting';
import { parseYamlSettings } from './yaml-settings';

export interface PipelineStep {
  line: number;
  /** A shell script, or the name of an action, an orb's job, an included pipeline or an image. */
  text: string;
  kind: 'script' | 'action' | 'image';
}

export interface Pipeline {
  path: string;
  steps: PipelineStep[];
  /** False for a workflow that only a schedule, a release or a person starts. */
  runsOnChanges: boolean;
}

const SCRIPT = /^(run|(before_|after_)?script|commands?|cmds?|bash|pwsh|args|customCommand)$/;
const ACTION = /^(uses|template|include|component|remote|project|local|task)$/;
const CHANGE = /^(push|pull_request(_target)?|merge_group|workflow_call)$/;

export function parsePipeline(path: string, text: string): Pipeline {
  if (path.endsWith('Jenkinsfile')) return { path, steps: jenkinsSteps(text), runsOnChanges: true };
  const settings = parseYamlSettings(path, text, true);
  const steps = settings.flatMap((setting, index): PipelineStep[] => {
    const { key, keys, value, line } = setting;
    if (SCRIPT.test(key) && !keys.includes('matrix'))
      return scriptsAt(settings, index).flatMap((script) =>
        filledIn(script, setting, settings).map((each) => ({ line, text: each, kind: 'script' })),
      );
    if (
      keys.slice(-2).some((each) => /^(image|container)$/.test(each)) &&
      !keys.includes('services')
    )
      return [{ line, text: value, kind: 'image' }];
    const orb =
      path.startsWith('.circleci') && keys[0] !== 'orbs'
        ? [...keys, value].find((word) => /^[\w-]+\/[\w-]+$/.test(word))
        : undefined;
    return orb || ACTION.test(key) ? [{ line, text: orb ?? value, kind: 'action' }] : [];
  });
  const language =
    path === '.travis.yml' && !settings.some(({ key }) => key === 'script')
      ? settings.find(({ key }) => key === 'language')
      : undefined;
  // With no script, Travis runs the tests in the language's usual way.
  if (language)
    steps.push({
      line: language.line,
      text: language.value === 'go' ? 'go test ./...' : 'npm test',
      kind: 'script',
    });
  const triggers = settings.filter(({ keys }) => keys[0] === 'on');
  const runsOnChanges =
    triggers.length === 0 ||
    triggers.some(({ keys, value }) => CHANGE.test(keys[1] ?? value) && keys[2] !== 'tags');
  return { path, steps, runsOnChanges };
}

/** A list of `args` is one command. A single word that an action is given may name a package script. */
function scriptsAt(settings: readonly Setting[], index: number): string[] {
  const { key, keys, value } = settings[index] as Setting;
  if (key === 'args' && settings[index - 1]?.key === key) return [];
  const end =
    key === 'args' ? settings.findIndex((each, at) => at > index && each.key !== key) : index + 1;
  const script = settings
    .slice(index, end < 0 ? undefined : end)
    .map((each) => each.value)
    .join(' ');
  const isArgument = key === 'args' || keys.at(-2) === 'with';
  return isArgument && /^(run )?(test|lint)\b/.test(value) ? [`npm ${script}`] : [script];
}

const PARAMETER =
  /\$\{\{ *(matrix|inputs|env|parameters)\.([\w.-]+) *\}\}|<< *(parameters)\.([\w-]+) *>>|\$\{?([A-Z_]+)\}?/;
const MOST_VARIANTS = 50;

/** A script for each value that the pipeline gives its matrix, inputs and variables. */
function filledIn(
  script: string,
  step: Setting,
  settings: readonly Setting[],
  from = 0,
  depth = 0,
): string[] {
  const found = depth < 4 ? PARAMETER.exec(script.slice(from)) : null;
  if (!found) return [script];
  const name = (found[2] ?? found[4] ?? found[5] ?? '').split('.').at(-1);
  const isOwn = ({ keys }: Setting): boolean => found[1] !== 'matrix' || keys[1] === step.keys[1];
  const given = settings.filter(
    (each) =>
      (each.key === name || (each.key === 'default' && each.keys.at(-2) === name)) &&
      each.keys.some((key) => /^(matrix|env|variables|inputs|parameters|with)$/.test(key)) &&
      isOwn(each),
  );
  const [start, end] = [from + found.index, from + found.index + found[0].length];
  const values = given.length > 0 ? unique(given.map(({ value }) => value)) : [found[0]];
  return values
    .slice(0, MOST_VARIANTS)
    .flatMap((value) =>
      filledIn(
        script.slice(0, start) + value + script.slice(end),
        step,
        settings,
        start + value.length,
        depth + 1,
      ),
    )
    .slice(0, MOST_VARIANTS);
}

function jenkinsSteps(text: string): PipelineStep[] {
  const lines = new LineIndex(text);
  const scripts = text.matchAll(
    /^(?![ \t]*\/\/).*?\b(?:sh|bat)[ (]+(?:script: *)?('''|"""|'|")([^]*?)\1/gm,
  );
  return Array.from(scripts, ({ 2: script = '', index }) => ({
    line: lines.positionAt(index).line,
    text: script,
    kind: 'script',
  }));
}
