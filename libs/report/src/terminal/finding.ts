import stringWidth from 'string-width';
import { describeWeight, type Finding } from '#core';
import { indent, inert, labelled, type Colours } from '../style';
import { placeOf } from '../tally';

const SOURCE_WIDTH = 110;

/** `explained` holds the rules whose reason was already given, so that it is said once. */
export function renderFinding(
  finding: Finding,
  explained: Set<string>,
  colours: Colours,
): string[] {
  const { blocking, rule, related = [], flow = [], waived } = finding;
  const paint = blocking ? colours.red : colours.yellow;
  const weight = describeWeight(finding);
  const why = explained.has(rule) ? [] : labelled('Why', finding.why, colours);
  explained.add(rule);
  const steps = flow.map((step, at) => `${at + 1}. ${inert(placeOf(step))} ${step.message}`);
  return [
    `${colours.bold(inert(placeOf(finding)))}  ${paint(blocking ? 'error' : 'warning')}  ${rule} ${colours.dim(`(${weight})`)}`,
    ...indent([
      ...finding.message.split('\n').map(inert),
      ...sourceLines(finding, paint, colours),
      ...(finding.sources ? labelled('By', finding.sources.join(', '), colours) : []),
      ...(steps.length > 0 ? labelled('Path', steps.join('\n'), colours) : []),
      ...related.flatMap((other) => labelled('See', `${placeOf(other)} ${other.message}`, colours)),
      ...(waived === undefined ? [] : labelled('Allowed', waived, colours)),
      ...why,
      ...labelled('Fix', finding.remedy, colours),
    ]),
  ];
}

function sourceLines(
  { source, line, column }: Finding,
  paint: (text: string) => string,
  colours: Colours,
): string[] {
  if (source === undefined) return [];
  const inView = column <= source.length + 1;
  const start = inView && column > SOURCE_WIDTH - 20 ? column - SOURCE_WIDTH / 2 : 0;
  const show = (end: number): string => (start ? '…' : '') + inert(source.slice(start, end));
  const cut = source.length > start + SOURCE_WIDTH ? '…' : '';
  const gutter = ' '.repeat(String(line).length);
  const caret = ' '.repeat(stringWidth(show(column - 1))) + paint('^');
  return [
    `${colours.dim(`${line} |`)} ${show(start + SOURCE_WIDTH)}${cut}`,
    ...(inView ? [`${colours.dim(`${gutter} |`)} ${caret}`] : []),
  ];
}
