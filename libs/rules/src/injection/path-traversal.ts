import { defineRule } from '#core';
import { inEachLanguage, OPTIONAL, type CodeRule } from '../code-rule';
import { goFunc, tsService } from '../examples/snippets';
import { requestsOf, type RequestFacts } from '../inputs/requests';
import { storedKeys } from '../inputs/stored-keys';
import { pathsInto, textTracer, violationsOf } from './paths';
import { targetsOf } from './sinks';

export const pathTraversal: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/path-traversal',
  severity: 'critical',
  summary: 'A client chooses the path of a file.',
  why: 'With ../ in the value, it can read, overwrite or delete any file that the service can.',
  remedy: 'Take only the base name, or resolve the path and check that it is inside the folder.',
  blocks: 'The path from a request is proven, and nothing checks it.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc(
          'load(r *http.Request)',
          'send(os.ReadFile("/srv/files/" + r.FormValue("name")))',
        ),
        good: goFunc(
          'load(r *http.Request)',
          'send(os.ReadFile("/srv/files/" + filepath.Base(r.FormValue("name"))))',
        ),
      },
      typescript: {
        bad: tsService(
          "app.get('/file', (req, res) => res.sendFile(`/srv/files/${req.query.name}`));",
        ),
        good: tsService(
          "app.get('/file', (req, res) => res.sendFile(req.query.name, { root: '/srv/files' }));",
        ),
      },
      nearMiss: tsService(
        "app.get('/terms', (req, res) => res.sendFile(TERMS[req.query.language]));",
      ),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  check(facts) {
    const tracer = textTracer(requestsOf(facts), 'path');
    const paths = targetsOf(facts.wide, requestsOf(facts), 'path').flatMap((target) =>
      pathsInto(tracer, target),
    );
    // Servers clean the URL's own path before a handler sees it.
    const open = paths.filter(({ isChecked, source }) => !isChecked && source.kind !== 'url');
    const isStoredKey = storedKeys(facts, tracer);
    const judged = open.map((path) =>
      isStoredKey(path, path.target.call)
        ? { ...path, doubt: 'It must first match a stored row.' }
        : path,
    );
    return Array.from(violationsOf(facts, judged, 'becomes the path of a file.'), (violation) =>
      violation.confidence === 'inferred' ? { ...violation, ...OPTIONAL } : violation,
    );
  },
});
