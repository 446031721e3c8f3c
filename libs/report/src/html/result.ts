import {
  describeWeight,
  type CheckRow,
  type Details,
  type DiffExcerpt,
  type Finding,
  type GateResult,
} from '#core';
import { coverageGrids } from '../coverage-grids';
import { htmlGrid } from '../grid';
import { markup, type Content, type Markup } from '../markup';
import type { RenderOptions } from '../options';
import { dashboard } from '../readiness/dashboard';
import { timeOf } from '../style';
import { isFailure, placeOf, statusWord } from '../tally';

/** A gate's own view of its result, shown above its findings. */
const GATE_PANELS: Record<
  string,
  ((result: GateResult, options: RenderOptions) => Content) | undefined
> = {
  'production-readiness': dashboard,
  'test-coverage': coveragePanel,
};

function coveragePanel(result: GateResult): Content {
  const tables = coverageGrids(result, false).map(htmlGrid).filter(Boolean);
  return tables.length > 0 && tables;
}

export function badge(status: string): Markup {
  return markup`<span class="badge ${status}">${statusWord(status)}</span>`;
}

export function resultSection(result: GateResult, id: string, options: RenderOptions): Markup {
  const {
    project,
    gate,
    status,
    reason,
    remedy,
    findings,
    details,
    notes = [],
    baselined,
  } = result;
  const remarks = [...notes, ...(baselined ? [`The baseline hides ${baselined} more.`] : [])];
  const body: Content[] = [
    reason && markup`<p class="text">${reason}</p>`,
    remedy && markup`<p class="text"><b>Fix:</b> ${remedy}</p>`,
    GATE_PANELS[gate]?.(result, options),
    details.checks && checkTable(details.checks),
    ...remarks.map((remark) => markup`<p class="muted">${remark}</p>`),
    ...findings
      .toSorted((a, b) => Number(b.blocking) - Number(a.blocking))
      .map((finding) => findingCard(finding, details)),
  ].filter(Boolean);
  const open = isFailure(result) || findings.length > 0;
  return markup`<details class="card result" id="${id}" data-project="${project}" data-gate="${gate}"${open && markup` open`}>
<summary>${badge(status)} <b>${project}</b> ${gate} <span class="muted">${details.headline}</span></summary>
<div class="body">${body.length > 0 ? body : markup`<p class="muted">No findings.</p>`}</div>
</details>\n`;
}

function checkTable(checks: readonly CheckRow[]): Markup {
  const row = (check: CheckRow): Markup =>
    markup`<tr><th scope="row">${check.name}</th><td>${badge(check.status)}</td><td class="muted">${timeOf(check)}</td>
<td>${check.command && markup`<code>${check.command}</code> `}<span class="muted">${check.reason}</span></td></tr>`;
  const output = ({ name, output: lines, log }: CheckRow): Content =>
    lines &&
    markup`<p><b>Output of ${name}</b> <span class="muted">${log}</span></p><pre tabindex="0">${lines.join('\n')}</pre>`;
  return markup`<div class="scroll"><table class="checks" aria-label="Checks">${checks.map(row)}</table></div>${checks.map(output)}`;
}

function findingCard(finding: Finding, { excerpts }: Details): Markup {
  const {
    rule,
    blocking,
    message,
    why,
    remedy,
    related = [],
    flow = [],
    waived,
    sources,
  } = finding;
  const excerpt = excerpts?.find(
    ({ file, line }) => file === finding.file && line === finding.line,
  );
  const weight = describeWeight(finding);
  const badge = markup`<span class="badge ${blocking ? 'fail' : 'skip'}">${blocking ? 'BLOCKS' : 'WARNING'}</span>`;
  const seeAlso = related.map(
    (other) => markup`<dt>See</dt><dd><code>${placeOf(other)}</code> ${other.message}</dd>`,
  );
  const steps = flow.map((step) => markup`<li><code>${placeOf(step)}</code> ${step.message}</li>`);
  const path = steps.length > 0 && markup`<dt>Path</dt><dd><ol class="flow">${steps}</ol></dd>`;
  return markup`<article class="finding ${blocking ? 'fail' : 'skip'}" data-severity="${finding.severity}" data-blocking="${String(blocking)}">
<h3 class="text">${message}</h3>
<p class="meta">${badge} <code>${placeOf(finding)}</code> <span class="muted">${rule} (${weight})</span></p>
${excerpt ? diffOf(excerpt) : sourceLine(finding)}
<dl>${sources && markup`<dt>By</dt><dd>${sources.join(', ')}</dd>`}${path}${seeAlso}${
    waived && markup`<dt>Allowed</dt><dd>${waived}</dd>`
  }<dt>Why</dt><dd>${why}</dd><dt>Fix</dt><dd class="text">${remedy}</dd></dl>
</article>\n`;
}

function sourceLine({ source, line, column }: Finding): Content {
  if (source === undefined) return undefined;
  const [, marked = '', after = ''] = /^(\S*)(.*)/s.exec(source.slice(column - 1)) ?? [];
  return markup`<pre tabindex="0"><span class="line">${line}</span>${source.slice(0, column - 1)}<mark>${marked}</mark>${after}</pre>`;
}

const DIFF_TONES = { '+': 'pass', '-': 'fail', ' ': 'same' };

function diffOf({ line: flagged, rows }: DiffExcerpt): Markup {
  const lines = rows.map(({ sign, line, text }) => {
    const current = line === flagged && markup` aria-current="true"`;
    return markup`<span class="row ${DIFF_TONES[sign]}"${current}><span class="line">${line}</span>${sign} ${text}\n</span>`;
  });
  return markup`<pre class="diff" tabindex="0" aria-label="The change around this line">${lines}</pre>`;
}
