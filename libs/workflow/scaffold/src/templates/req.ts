import { markdownTable } from '#readers/markdown';
import { placeholder } from '#readers/specs';
import type { Content, Draft } from '../request';
import { blocks, ownId, quoted, tagOf, upstreamRequirements } from './blocks';

export function reqContent(draft: Draft): Content {
  const { request } = draft;
  const sources = upstreamRequirements(draft).map(
    (node) => `${tagOf(node)} (${quoted(node.element.title)})`,
  );
  const functional = (sources.length > 0 ? sources : [placeholder('its upstream tag')]).map(
    (source, at) => [ownId(draft, '01', at + 1), placeholder('what the code SHALL do'), source],
  );
  const unfilled = (cells: Record<string, string>): string =>
    markdownTable(Object.keys(cells), [Object.values(cells).map(placeholder)]);
  const version = request.type.fields.find(({ key }) => key === 'version')?.preset ?? '';
  return {
    sections: {
      functional: markdownTable(['ID', 'Requirement', 'Source'], functional),
      interface: blocks(
        `**Endpoint**: ${placeholder('its method and path, or delete this line')}`,
        placeholder(
          'show a JSON block below a "Request:" line, and one below a "Response (200):" line',
        ),
      ),
      schemas: unfilled({
        Field: 'name',
        Type: 'type',
        Required: 'yes or no',
        Description: 'meaning and limits',
      }),
      errors: unfilled({
        'Error Code': 'code',
        'HTTP Status': 'status',
        Condition: 'when it happens',
        Recovery: 'what to do',
      }),
      acceptance: markdownTable(
        ['ID', 'Criterion'],
        [[ownId(draft, '06', 1), placeholder('an outcome that a test can observe')]],
      ),
      history: markdownTable(
        ['Version', 'Date', 'Change'],
        [[version, request.now.slice(0, 10), 'Created.']],
      ),
    },
  };
}
