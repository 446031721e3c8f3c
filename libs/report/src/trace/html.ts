import type { Trace } from '#core';
import { GRID_STYLES, htmlGrid } from '../grid';
import { pageHead } from '../html/head';
import { STYLES } from '../html/styles';
import { markup, type Markup } from '../markup';
import { summaryOf, titleOf, traceGrids } from './grids';

const LONGEST_OPEN = 40;

/** The view stands below the findings, so this leads to it from the top. */
export function traceLink(trace: Trace): Markup {
  return markup`<ul class="notes"><li><a href="#trace">${titleOf(trace)}</a>: ${summaryOf(trace)}</li></ul>`;
}

/** The view in the HTML report. */
export function traceSection(trace: Trace): Markup {
  return markup`<h2 id="trace">${titleOf(trace)}</h2>
<p class="muted">${summaryOf(trace)}</p>
${cardsOf(trace)}`;
}

function cardsOf(trace: Trace): Markup {
  const cards = traceGrids(trace, false).map(
    (grid) => markup`<details class="card"${grid.rows.length <= LONGEST_OPEN && markup` open`}>
<summary><b>${grid.title}</b></summary>
<div class="body">${htmlGrid(grid)}</div>
</details>\n`,
  );
  return markup`${cards}${trace.notes.length > 0 && markup`<ul class="notes">${trace.notes.map((note) => markup`<li>${note}</li>`)}</ul>`}`;
}

/** The same view as a page of its own. It has no script, and no outside resource. */
export function renderTracePage(trace: Trace): string {
  const isProved =
    trace.criteria.length > 0 && trace.criteria.every(({ status }) => status === 'covered');
  return markup`${pageHead(titleOf(trace), STYLES + GRID_STYLES)}
<body>
<header class="verdict ${isProved && trace.gaps.length === 0 ? 'pass' : 'skip'}">
  <p class="product">nx-gates</p>
  <h1>${titleOf(trace)}</h1>
  <p>${summaryOf(trace)}</p>
</header>
<main>
${cardsOf(trace)}
</main>
</body>
</html>
`.text;
}
