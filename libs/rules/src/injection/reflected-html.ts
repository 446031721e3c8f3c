import { mentionsOf, type Code } from '#analysis';
import { defineRule } from '#core';
import { endOfChain, type Node } from '#languages';
import { HTML_BY_DEFAULT } from '#models';
import { inEachLanguage, type CodeRule } from '../code-rule';
import { goFunc, tsService } from '../examples/snippets';
import { requestsOf, type RequestFacts } from '../inputs/requests';
import { builtString } from './built-strings';
import { isJoined, pathsInto, textTracer, violationsOf, type Path } from './paths';
import { targetsOf } from './sinks';

const MARKUP = /<(!doctype|[a-z][a-z\d]*)[\s>]/i;
const MEDIA_TYPE = /^(text|application|image)\/[\w.+-]+|^(html|text|txt|json|xml|js)$/;

/** All that is written to a builder that the value is written to. */
function writtenBeside({ steps }: Path, code: Code): Node[] {
  return steps.flatMap(({ node, does }) => {
    const builder = does === 'stored' && node.receiver && code.bindingOf(node.receiver);
    return builder ? mentionsOf(builder).flatMap((use) => endOfChain(use).args) : [];
  });
}

function isHtml(code: Code, path: Path): boolean {
  const { call, origin } = path.target;
  if (/#(Context\.)?(HTML(Blob)?|html|raw)$/.test(origin)) return true;
  const types = call.scope.all('string').filter(({ name, parent }) => {
    const isShort = !name.includes('/');
    return (
      MEDIA_TYPE.test(name) && (!isShort || /^(type|contentType|Type)$/.test(parent?.name ?? ''))
    );
  });
  if (types.length > 0) return types.some(({ name }) => name.includes('html'));
  if (!HTML_BY_DEFAULT.test(origin)) return false;
  const joins = [
    call,
    ...writtenBeside(path, code),
    ...path.steps.filter(({ does }) => does === 'joined').map(({ node }) => node),
  ];
  if (joins.some((node) => MARKUP.test(builtString(code, node).text))) return true;
  // Express sends any string as HTML, and an object as JSON. Go goes by the text.
  const { kind, name } = path.source;
  return !call.file.semantics.soundTypes && (isJoined(path) || (name !== '' && kind !== 'body'));
}

export const reflectedHtml: CodeRule<RequestFacts> = defineRule({
  id: 'readiness/reflected-html',
  severity: 'high',
  summary: "A request's value is sent back as HTML.",
  why: 'A link with a script in that value then runs it in the browser of whoever follows the link.',
  remedy: 'Escape the value, use a template engine that does, or answer with JSON or plain text.',
  blocks: 'The path from a request is proven, and the response is HTML.',
  examples: () =>
    inEachLanguage({
      go: {
        bad: goFunc(
          'greet(w http.ResponseWriter, r *http.Request)',
          'fmt.Fprintf(w, "<h1>Hello, %s</h1>", r.FormValue("name"))',
        ),
        good: goFunc(
          'greet(w http.ResponseWriter, r *http.Request)',
          'fmt.Fprintf(w, "<h1>Hello, %s</h1>", html.EscapeString(r.FormValue("name")))',
        ),
      },
      typescript: {
        bad: tsService(
          "app.get('/hello', (req, res) => res.send(`<h1>Hello, ${req.query.name}</h1>`));",
        ),
        good: tsService("app.get('/hello', (req, res) => res.json({ hello: req.query.name }));"),
      },
      nearMiss: tsService(
        "app.get('/hello', (req, res) => res.type('text').send(`Hello, ${req.query.name}`));",
      ),
    }),
  needs: ['allRoutes', 'code', 'wide'],
  check(facts) {
    const { wide } = facts;
    const tracer = textTracer(requestsOf(facts), 'html');
    const paths = targetsOf(wide, requestsOf(facts), 'html').flatMap((target) =>
      // A format joins its own arguments, and a builder all that it is given.
      pathsInto(tracer, { ...target, onlyJoined: false }).filter(
        (path) =>
          !target.onlyJoined ||
          target.origin.startsWith('fmt#') ||
          isJoined(path) ||
          writtenBeside(path, wide).length > 1,
      ),
    );
    // A link cannot set a header or a cookie, and browsers encode the URL's own text.
    const open = paths.filter(
      (path) =>
        !path.isChecked && /^(query|path|body)$/.test(path.source.kind) && isHtml(wide, path),
    );
    return violationsOf(facts, open, 'is sent back as HTML, unescaped.');
  },
});
