import { capitalise, type GateResult } from '#core';
import { markup, type Content, type Markup } from '../markup';
import type { RenderOptions } from '../options';
import { placeOf } from '../tally';
import { auditOf, changesSince, countsOf, percentOfScore, roadmapOf } from './audit';
import type { AuditedDimension, AuditIssue, ReadinessAudit } from './audit-details';

const TONES: Partial<Record<ReadinessAudit['classification'], string>> = {
  'Production Ready': 'pass',
  'Ready with Minor Remediation': 'skip',
};

function toneOf(percent: number | undefined): string {
  if (percent === undefined) return 'unscored';
  return percent >= 90 ? 'pass' : percent >= 75 ? 'skip' : 'fail';
}

/** One project's score, categories, heat map, vetoes and roadmap. It needs no script. */
export function dashboard(result: GateResult, { earlier }: RenderOptions): Content {
  const audit = auditOf(result);
  if (!audit) return undefined;
  const { percent, classification, kind, stack, dimensions, issues } = audit;
  const tone = TONES[classification] ?? 'fail';
  const assessed = dimensions.filter(({ status }) => status === 'assessed');
  const judgements = dimensions.flatMap(({ title, judgement }) =>
    judgement ? markup`<b>${title}.</b> ${judgement}` : [],
  );
  const evidence = assessed.flatMap((dimension) =>
    dimension.evidence.map(
      ({ message, file, line }) => markup`${message} <code>${file}:${line}</code>`,
    ),
  );
  const passedOver = dimensions.flatMap(({ title, status, reason }) =>
    reason ? markup`<b>${title}</b> is ${status}. ${reason}` : [],
  );

  const details = [
    capitalise(kind),
    ...stack,
    `${assessed.length} of ${dimensions.length} dimensions assessed`,
  ].join(' · ');
  return markup`<section class="audit" aria-label="Readiness of ${result.project}">
<div class="score ${tone}"><strong>${percent}%</strong><p><b>${classification}</b> · ${countsOf(audit)}<br><span class="muted">${details}</span></p></div>
${list('Change from the earlier report', changesSince(earlier, result))}
${audit.categories.map((category) => categoryRow(category, dimensions))}
${list(
  'Vetoes',
  issues
    .filter(({ hardGate }) => hardGate)
    .map(
      ({ rule, first }) =>
        markup`${first.message} <code>${placeOf(first)}</code> <span class="muted">${rule}</span>`,
    ),
)}
${issues.length > 0 && roadmap(audit)}
${folded('Done well', evidence)}${folded('For a person to judge', judgements)}${folded('Left out of the score', passedOver)}
</section>`;
}

function categoryRow(
  category: ReadinessAudit['categories'][number],
  dimensions: readonly AuditedDimension[],
): Markup {
  const percent = percentOfScore(category);
  const cell = ({ number, title, points, status, reason }: AuditedDimension): Markup => {
    const tone = toneOf(points === undefined ? undefined : points * 10);
    const mark = points ?? (status === 'not applicable' ? 'n/a' : '?');
    return markup`<li class="${tone}" title="${number}. ${reason ?? title}"><b>${mark}</b> ${title}</li>`;
  };
  const figure = markup`<span class="muted">${percent === undefined ? 'not assessed' : `${percent}%`}</span>`;
  const bar = markup`<span class="bar"><span style="width: ${percent ?? 0}%"></span></span>`;
  return markup`<div class="category"><p class="${toneOf(percent)}"><b>${capitalise(category.name)}</b> ${figure}${bar}</p>
<ul class="heat">${dimensions.filter((dimension) => dimension.category === category.name).map(cell)}</ul></div>\n`;
}

function roadmap(audit: ReadinessAudit): Markup {
  const step = ({ rule, count, remedy, unlisted }: AuditIssue): Markup =>
    markup`<li><b>${rule.replace(/^.*\//, '')}</b>${count > 1 && ` (${count})`}${unlisted && ', optional'}<br><span class="muted">${remedy}</span></li>`;
  const phases = roadmapOf(audit).map(
    ({ title, issues }, index) =>
      markup`<li><h4>${index + 1}. ${title}</h4>${issues.length > 0 ? markup`<ul>${issues.map(step)}</ul>` : markup`<p class="muted">Nothing.</p>`}</li>`,
  );
  return markup`<div><h3>Roadmap</h3><ol class="roadmap">${phases}</ol></div>`;
}

const items = (contents: readonly Content[]): Markup =>
  markup`<ul>${contents.map((item) => markup`<li>${item}</li>`)}</ul>`;

function list(heading: string, contents: readonly Content[]): Content {
  return contents.length > 0 && markup`<div><h3>${heading}</h3>${items(contents)}</div>`;
}

function folded(heading: string, contents: readonly Content[]): Content {
  return (
    contents.length > 0 &&
    markup`<details><summary>${heading} (${contents.length})</summary>${items(contents)}</details>`
  );
}

export const DASHBOARD_STYLES = `
.audit { display: grid; grid-template-columns: minmax(0, 1fr); gap: .7rem; padding-bottom: .75rem; border-bottom: 1px solid var(--rule); }
.audit h3 { margin: .4rem 0 .25rem; font-size: 1rem; }
.audit h4 { margin: 0 0 .3rem; }
.audit ul { margin: 0; padding-left: 1.1rem; }
.audit summary { padding: 0; }
.unscored { --tone: var(--muted); --tint: transparent; }
.score { display: flex; gap: 1rem; align-items: center; }
.score strong { color: var(--tone); font-size: 2.6rem; line-height: 1.1; }
.category { display: grid; grid-template-columns: 10rem minmax(0, 1fr); gap: .4rem 1rem; }
.bar, .bar span { display: block; height: 6px; border-radius: 3px; background: var(--rule); }
.bar span { background: var(--tone); }
.audit .heat { display: grid; grid-template-columns: repeat(auto-fill, minmax(8.6rem, 1fr)); gap: 3px; padding: 0; list-style: none; }
.heat li { display: flex; gap: .4rem; align-items: center; min-height: 2.4rem; padding: .15rem .45rem; border-radius: 5px;
  background: var(--tint); font-size: .78rem; line-height: 1.2; }
.heat b { min-width: 1.6rem; color: var(--tone); font-size: .9rem; }
.heat .unscored { border: 1px dashed var(--rule); color: var(--muted); }
.roadmap { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); gap: .5rem; margin: 0; padding: 0; list-style: none; font-size: .85rem; }
.roadmap > li { padding: .5rem .7rem; border: 1px solid var(--rule); border-radius: 6px; }
@media (max-width: 40rem) { .category { grid-template-columns: minmax(0, 1fr); } }
`;
