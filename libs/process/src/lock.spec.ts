import { setTimeout as sleep } from 'node:timers/promises';
import { Folder } from '#testing';
import { withLock } from './index';

test('holders take turns, and one that fails lets the next in', async () => {
  const file = new Folder().path('new/state.json');
  let inside = 0;
  const work = (fails) =>
    withLock(file, async () => {
      const others = inside++;
      await sleep(20);
      inside--;
      if (fails) throw new Error('no');
      return others;
    });
  const outcomes = await Promise.allSettled([work(true), work(false), work(false)]);
  expect(outcomes.map(({ status, value }) => value ?? status)).toEqual(['rejected', 0, 0]);
});
