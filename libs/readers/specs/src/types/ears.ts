import {
  CONTROL,
  CREATED,
  FIGURE,
  filled,
  PRIORITY,
  QUALITY,
  REFERENCES,
  says,
  scoreField,
  section,
  SECURITY,
  SOURCE,
  STATUS,
  TRACEABILITY,
  UPDATED,
  VERSION,
} from './common';
import type { DocumentType } from './document-type';

const QUALITY_CODES = ['02', '03', '04', '05', '06', '07', '08', '09'];

export const EARS: DocumentType = {
  layer: 'EARS',
  name: 'Formal Requirements',
  // prettier-ignore
  sections: [
    CONTROL,
    section('purpose', 'Purpose and Context', 'say what these statements cover, and for whom', /purpose|context|introduction|overview/),
    section('workflow', 'EARS in Development Workflow', 'say what this is derived from, and what is built on it', /(?:position in )?(?:development )?workflow/),
    section('requirements', 'Requirements', 'write one statement for each behaviour',
      /(?:event-driven|state-driven|unwanted behaviou?r|ubiquitous|optional|ears)(?: requirements| statements)?/),
    QUALITY,
    TRACEABILITY,
    REFERENCES,
  ],
  fields: [STATUS, VERSION, CREATED, UPDATED, PRIORITY, SOURCE, scoreField('BDD-Ready')],
  statuses: ['Draft', 'In Review', 'Approved', 'Implemented'],
  elementCodes: {
    ...Object.fromEntries(QUALITY_CODES.map((code) => [code, 'quality attribute'])),
    '25': 'statement',
    '26': 'constraint',
  },
  criterionCodes: ['25'],
  legacyIds: {
    E: '25',
    S: '25',
    Event: '25',
    State: '25',
    Unwanted: '25',
    Ubiquitous: '25',
    REQ: '25',
    PAT: '25',
    CON: '26',
  },
  retiredCodes: { '01': '25', '22': '26', '33': '26' },
  scores: [
    {
      name: 'BDD-Ready',
      // prettier-ignore
      criteria: [
        { name: 'EARS syntax', weight: 20, measure: { kind: 'statements', test: 'syntax' } },
        { name: 'One requirement a statement', weight: 15, measure: { kind: 'statements', test: 'atomic' } },
        { name: 'Measurable constraints', weight: 5, measure: { kind: 'statements', test: 'measurable' } },
        { name: 'Testable wording', weight: 15, measure: { kind: 'statements', test: 'plain' } },
        { name: 'Verification', weight: 10, measure: says(['requirements', 'quality'], /acceptance|verif|measure|\btest/i, 'how the statements are verified') },
        { name: 'Error conditions', weight: 10, measure: { kind: 'statements', test: 'unwanted' } },
        { name: 'Performance', weight: 5, measure: says(['quality'], FIGURE, 'a performance target with a figure') },
        { name: 'Security', weight: 5, measure: says(['quality'], SECURITY, 'a security requirement') },
        { name: 'Reliability', weight: 5, measure: says(['quality'], /reliab|availab|uptime|scalab|recover/i, 'a reliability target') },
        { name: 'Upstream links', weight: 5, measure: { kind: 'tags' } },
        { name: 'Traceability', weight: 5, measure: filled('traceability') },
      ],
    },
  ],
};
