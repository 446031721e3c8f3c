import { SEVERITIES, unique, type GateResult } from '#core';
import { markup, type Content, type Markup } from '../markup';

/** The form stays hidden where scripts do not run, as in some CI artifact viewers. */
export function filters(results: readonly GateResult[]): Content {
  if (results.length === 0) return undefined;
  const select = (name: string, label: string, values: readonly string[]): Markup =>
    markup`<label>${label} <select name="${name}"><option value="">All</option>${unique(values).map(
      (value) => markup`<option value="${value}">${value}</option>`,
    )}</select></label>`;
  return markup`<form id="filters" role="search" hidden>
<label class="grow">Search <input type="search" name="query" placeholder="File, rule or text (press /)"></label>
${select(
  'project',
  'Project',
  results.map(({ project }) => project),
)}
${select(
  'gate',
  'Gate',
  results.map(({ gate }) => gate),
)}
${select('severity', 'Severity', SEVERITIES)}
<label class="tick"><input type="checkbox" name="blocking"> Blocking only</label>
<output class="muted" aria-live="polite"></output>
</form>`;
}

export const FILTER_SCRIPT = `
const form = document.getElementById('filters');
function apply() {
  const { query, project, gate, severity, blocking } = form.elements;
  const words = query.value.toLowerCase().split(/\\s+/).filter(Boolean);
  const narrowed = words.length > 0 || severity.value !== '' || blocking.checked;
  let shown = 0;
  for (const result of document.querySelectorAll('.result')) {
    const chosen = [project, gate].every(({ name, value }) => !value || result.dataset[name] === value);
    let matches = 0;
    for (const finding of result.querySelectorAll('.finding')) {
      const text = finding.textContent.toLowerCase();
      finding.hidden = !(
        chosen &&
        words.every((word) => text.includes(word)) &&
        (!severity.value || finding.dataset.severity === severity.value) &&
        (!blocking.checked || finding.dataset.blocking === 'true')
      );
      if (!finding.hidden) matches++;
    }
    const failed = result.querySelector('summary .fail, summary .error') !== null;
    const keptForFailure = failed && words.length === 0 && !severity.value;
    result.hidden = !chosen || (narrowed && matches === 0 && !keptForFailure);
    shown += matches;
  }
  const total = document.querySelectorAll('.finding').length;
  form.querySelector('output').textContent = shown + ' of ' + total + ' findings';
}
if (form) {
  form.hidden = false;
  form.addEventListener('input', apply);
  form.addEventListener('submit', (event) => event.preventDefault());
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.ctrlKey || event.metaKey || form.contains(event.target)) return;
    event.preventDefault();
    form.elements.query.focus();
  });
  for (const link of document.querySelectorAll('.grid a')) {
    link.addEventListener('click', (event) => {
      const result = document.querySelector(link.hash);
      if (result.hidden) form.reset();
      apply();
      result.open = true;
      event.preventDefault();
      result.scrollIntoView();
      result.querySelector('summary').focus();
    });
  }
  apply();
}
`;
