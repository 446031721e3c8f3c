import iconv from 'iconv-lite';
import { decodeText } from './decode';
import { LineIndex } from './line-index';

const TEXT = 'café – “€5”\nsecond line\n';

describe('decodeText', () => {
  test.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', false],
    ['utf-16le', true],
    ['utf-16be', false],
    ['utf-16be', true],
    ['windows-1252', false],
  ])('reads %s, with a byte-order mark: %s', (encoding, bom) => {
    const bytes = iconv.encode(TEXT, encoding, { addBOM: bom });
    expect(decodeText(bytes, 'a.md')).toEqual({ text: TEXT, raw: TEXT, encoding, bom });
  });

  test('ends every line with \\n, and keeps the original beside it', () => {
    expect(decodeText(Buffer.from('a\r\nb\rc\n'), 'a.md')).toMatchObject({
      text: 'a\nb\nc\n',
      raw: 'a\r\nb\rc\n',
    });
  });

  test('one stray byte does not turn UTF-8 into Windows-1252', () => {
    const bytes = Buffer.concat([Buffer.from(TEXT), Buffer.from([0xe9])]);
    expect(decodeText(bytes, 'a.md').text).toBe(`${TEXT}\ufffd`);
  });

  test('reads an empty file, and source with a stray NUL', () => {
    expect(decodeText(Buffer.alloc(0), 'a.md').text).toBe('');
    const source = `const separator = '\0';\n${'// padding\n'.repeat(9)}`;
    expect(decodeText(Buffer.from(source), 'a.js').text).toBe(source);
  });

  test.each([
    ['a PNG', Buffer.from('89504e470d0a1a0a0000000d494844520000000100000001', 'hex')],
    ['UTF-32', iconv.encode(TEXT, 'utf-32le', { addBOM: true })],
  ])('refuses %s by name', (_, bytes) => {
    expect(() => decodeText(bytes, 'logo.md')).toThrow('logo.md is not text');
  });
});

test('LineIndex converts offsets, and gives lines', () => {
  const index = new LineIndex('ab\n\ncd');
  expect([0, 2, 3, 5].map((offset) => Object.values(index.positionAt(offset)))).toEqual([
    [1, 1],
    [1, 3],
    [2, 1],
    [3, 2],
  ]);
  expect([1, 2, 3, 4].map((line) => index.lineText(line))).toEqual(['ab', '', 'cd', undefined]);
});
