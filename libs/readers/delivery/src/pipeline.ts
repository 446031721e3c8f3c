import { LineIndex } from '#core';
import { parseYamlSettings } from './yaml-settings';

export interface PipelineStep {
  line: number;
  /** A shell script, or the name of an action, an orb's job or an included pipeline. */
  text: string;
  kind: 'script' | 'action';
}

export interface Pipeline {
  path: string;
  steps: PipelineStep[];
  /** False for a workflow that only a schedule, a release or a person starts. */
  runsOnChanges: boolean;
}

const SCRIPT = /^(run|(before_|after_)?script|commands?|cmds?|bash|pwsh|args|customCommand)$/;
const ACTION = /^(uses|template|include|component|remote|project|task)$/;
const CHANGE = /^(push|pull_request(_target)?|merge_group|workflow_call)$/;

export function parsePipeline(path: string, text: string): Pipeline {
  if (path.endsWith('Jenkinsfile')) return { path, steps: jenkinsSteps(text), runsOnChanges: true };
  const settings = parseYamlSettings(path, text);
  const steps = settings.flatMap(({ key, keys, value, line }): PipelineStep[] => {
    if (SCRIPT.test(key) || keys.includes('matrix')) return [{ line, text: value, kind: 'script' }];
    const orb = path.startsWith('.circleci')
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
