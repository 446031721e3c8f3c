import { createReport } from '#core';
import { productionReadiness } from '#gates/production-readiness';
import { runGateOn } from '#testing';
import { render } from '../index';

const service = (query) => ({
  'package.json': '{ "dependencies": { "express": "5" } }',
  'src/main.ts': `import express from 'express';\nconst app = express();\napp.get('/a', (req) => db.query(${query}));\napp.listen(80);\n`,
});
const audit = async (query) => createReport([await runGateOn(productionReadiness, service(query))]);

test.each(['markdown', 'html'])(
  'the %s audit gives the score, the roadmap and what has changed',
  async (format) => {
    const [earlier, now] = [
      await audit("'SELECT 1 FROM t'"),
      await audit('`SELECT a FROM t WHERE b = ${req.query.b}`'),
    ];
    const text = await render(format, now, { colour: false, quiet: false, earlier });
    expect(text).toContain(`${now.results[0].details.audit.percent}%`);
    expect(text).toContain('Before any deployment');
    expect(text).toContain('New: readiness/sql-interpolation.');
  },
);

test.each(['terminal', 'markdown', 'html', 'json', 'sarif', 'junit', 'github'])(
  'the %s report counts critical findings and vetoes beside the score',
  async (format) => {
    const report = await audit('`SELECT a FROM t WHERE b = ${req.query.b}`');
    const text = await render(format, report, { colour: false, quiet: false });
    expect(text).toMatch(/Needs Significant Work: \d+%.* [1-9]\d* critical findings?, \d+ veto/);
  },
);
