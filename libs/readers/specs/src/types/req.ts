import {
  ACCEPTANCE,
  AUTHOR,
  CONTROL,
  CREATED,
  FIGURE,
  filled,
  PRIORITY,
  QUALITY,
  says,
  scoreField,
  section,
  SOURCE,
  STATUS,
  TRACEABILITY,
  UPDATED,
  VERSION,
} from './common';
import type { DocumentType } from './document-type';

// prettier-ignore
const SECTIONS = [
  section('description', 'Description', 'state the one requirement with SHALL, and its context', /requirement description/),
  section('functional', 'Functional Requirements', 'list the capabilities and the business rules', /functional specifications?/),
  section('interface', 'Interface Specifications', 'give each endpoint or interface, with examples', /interfaces?(?: (?:specification|definition)s?)?/),
  section('schemas', 'Data Schemas', 'give the fields, their types and their limits', /data (?:schema|model)s?/),
  section('errors', 'Error Handling Specifications', 'list each error with its status and the recovery', /error handling.*/),
  section('configuration', 'Configuration Specifications', 'list the settings and their defaults', /configuration(?: \w+)?/),
  QUALITY,
  section('implementation', 'Implementation Guidance', 'describe the approach, and where the code lives', /implementation (?:notes|approach)/),
  ACCEPTANCE,
  section('verification', 'Verification Methods', 'say which tests prove each criterion', /verification|testing(?: requirements| strategy)?/),
  TRACEABILITY,
  section('history', 'Change History', 'record each version and what it changed', /(?:document )?(?:revision|version) history|change ?log/),
];

export const REQ: DocumentType = {
  layer: 'REQ',
  name: 'Atomic Requirement',
  sections: [CONTROL, ...SECTIONS],
  fields: [
    STATUS,
    VERSION,
    CREATED,
    UPDATED,
    AUTHOR,
    PRIORITY,
    { key: 'category', label: 'Category' },
    SOURCE,
    { key: 'verification', label: 'Verification Method' },
    { key: 'team', label: 'Assigned Team' },
    scoreField('SPEC-Ready'),
    // It took this name when contracts replaced the IMPL layer.
    scoreField('IMPL-Ready', 'ctr ready score'),
    { key: 'template', label: 'Template Version', preset: '3.0' },
  ],
  statuses: ['Draft', 'In Review', 'Approved'],
  elementCodes: {
    '01': 'functional requirement',
    '02': 'quality attribute',
    '05': 'dependency',
    '06': 'acceptance criterion',
    '21': 'business rule',
    '27': 'atomic requirement',
  },
  criterionCodes: ['06'],
  legacyIds: { AC: '06', FR: '01', R: '27', REQ: '27' },
  retiredCodes: {},
  scores: [
    {
      name: 'SPEC-Ready',
      criteria: [
        {
          name: 'Completed sections',
          weight: 100,
          measure: filled(...SECTIONS.map(({ key }) => key)),
        },
      ],
    },
    {
      name: 'IMPL-Ready',
      // prettier-ignore
      criteria: [
        { name: 'Normative statement', weight: 10, measure: says(['description', 'functional'], /\b(?:shall|must)\b/i, 'a statement with SHALL') },
        { name: 'Interfaces and data', weight: 20, measure: filled('interface', 'schemas') },
        { name: 'Errors and configuration', weight: 15, measure: filled('errors', 'configuration') },
        { name: 'Implementation guidance', weight: 10, measure: filled('implementation') },
        { name: 'Acceptance criteria', weight: 15, measure: { kind: 'elements', codes: ['06'], least: 3 } },
        { name: 'Breadth of acceptance criteria', weight: 5, measure: { kind: 'elements', codes: ['06'], least: 15 } },
        { name: 'Verification', weight: 10, measure: filled('verification') },
        { name: 'Quality targets', weight: 5, measure: says(['quality'], FIGURE, 'a quality target with a figure') },
        { name: 'Upstream links', weight: 10, measure: { kind: 'tags' } },
      ],
    },
  ],
};
