import { memorySnapshot } from '#testing';
import {
  criterionStatusOf,
  fallsBelow,
  formatFloor,
  formatRanges,
  formatShare,
  meetsThreshold,
  readFloor,
} from '../index';

const share = (covered, total) => ({ covered, total });
const read = (text) => readFloor(memorySnapshot({ floor: text }), 'floor');

test('a floor reads as it was written, whatever its line ends', async () => {
  expect(await read(formatFloor(share(3, 4)).replaceAll('\n', '\r\n'))).toEqual(share(3, 4));
});

test.each([
  ['# nx-gates floor, version 2\n1 of 2\n', 'version 2 is newer'],
  ['<<<<<<< ours\n1 of 2\n=======\n2 of 3\n', 'does not hold one line'],
  ['3 of 2\n', 'does not hold one line'],
  ['', 'does not hold one line'],
])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

test('coverage falls only when its share drops and more code is uncovered', () => {
  const now = [share(49, 100), share(50, 101), share(40, 90), share(100, 200)];
  expect(now.map((each) => fallsBelow(each, share(50, 100)))).toEqual([true, true, false, false]);
});

test('figures are never rounded up', () => {
  expect([formatShare(share(16_999, 20_000)), meetsThreshold(share(16_999, 20_000), 85)]).toEqual([
    '84.99% (16999/20000)',
    false,
  ]);
  expect([
    meetsThreshold(share(857, 1000), 85.7),
    formatRanges([
      [1, 1],
      [3, 5],
    ]),
  ]).toEqual([true, ['1', '3-5']]);
});

test.each([
  [['passed', 'failed'], 'failing'],
  [['skipped', 'passed'], 'covered'],
  [['skipped'], 'skipped'],
  [[], 'untested'],
])('a criterion whose tests are %j is %s', (statuses, expected) => {
  expect(criterionStatusOf(statuses.map((status) => ({ status })))).toBe(expected);
});
