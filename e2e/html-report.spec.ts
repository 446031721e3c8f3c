import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import which from 'which';
import { render } from '#report';
import { describeWith, Folder } from '#testing';
import { HOSTILE, hostileReport, sampleReport } from '../libs/report/src/testing/sample-report';

describeWith('chromium')('the HTML report, in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: which.sync('chromium'),
      args: ['--disable-quic'],
    });
  });
  afterAll(() => browser?.close());

  const show = (format, report) => render(format, report, { colour: false, quiet: false });
  async function open(report = sampleReport, settings = {}) {
    const folder = new Folder({ 'report.html': await show('html', report) });
    const page = await browser.newPage({ offline: true, ...settings });
    const events: string[] = [];
    page.on('request', (request) => events.push(request.url().replace(/.*\//, '')));
    page.on('console', (message) => events.push(message.text()));
    page.on('pageerror', (error) => events.push(error.message));
    await page.goto(pathToFileURL(folder.path('report.html')).href);
    return {
      page,
      events,
      shown: (selector) => page.locator(`${selector}:visible`).allInnerTexts(),
    };
  }

  test('it shows the verdict, the grid and the source, and loads nothing else', async () => {
    const { events, shown } = await open();
    expect(await shown('h1')).toEqual(['NEEDS_FIX']);
    expect(await shown('.grid .badge')).toEqual(['FAIL', 'ERROR', 'SKIP', 'PASS']);
    expect(await shown('mark')).toEqual(['[setup](setup.md)']);
    expect(events).toEqual(['report.html']);
  });

  test('the filters and the grid work by keyboard alone', async () => {
    const { page, shown } = await open();
    await page.keyboard.type('/TYPO');
    expect(await shown('output')).toEqual(['1 of 2 findings']);
    await page.keyboard.press('Escape');
    for (const key of ['Tab', 'Tab', 'Tab', 'Tab', 'Space']) await page.keyboard.press(key);
    expect(await shown('.finding .badge')).toEqual(['BLOCKS']);
    expect(await shown('summary .badge')).toEqual(['FAIL', 'ERROR']);

    // Back past the five controls and the notes, to the grid's last cell, whose result the filter hides.
    for (let presses = 0; presses < 6; presses++) await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Enter');
    expect(await shown('.checks th')).toEqual(['lint', 'unit', 'e2e']);
  });

  test.each(['light', 'dark'])(
    'in %s, all text has a contrast of at least 4.5',
    async (colorScheme) => {
      const { page } = await open(sampleReport, { colorScheme });
      const { lowest, background } = await page.evaluate(`(() => {
      const luminance = (colour) => colour.match(/\\d+/g).slice(0, 3)
        .map((value) => (value / 255 <= 0.04045 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4))
        .reduce((sum, value, index) => sum + value * [0.2126, 0.7152, 0.0722][index], 0.05);
      const behind = (element) => {
        const colour = getComputedStyle(element).backgroundColor;
        return colour.startsWith('rgba') ? behind(element.parentElement) : luminance(colour);
      };
      const ratios = [...document.querySelectorAll('header *, main *')].map((element) => luminance(getComputedStyle(element).color) / behind(element));
      return { lowest: Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio))), background: behind(document.body) };
    })()`);
      expect(lowest).toBeGreaterThanOrEqual(4.5);
      expect(background > 0.5).toBe(colorScheme === 'light');
    },
  );

  test('it fits a phone, and reads without scripts', async () => {
    const { page, shown } = await open(sampleReport, {
      viewport: { width: 360, height: 700 },
      javaScriptEnabled: false,
    });
    expect(await shown('.finding .badge')).toEqual(['BLOCKS', 'WARNING']);
    expect((await page.locator('main').boundingBox()).width).toBeLessThanOrEqual(360);
  });

  test("users' text stays text, in the page and in JUnit", async () => {
    const { page, events, shown } = await open(hostileReport);
    expect([await page.locator('img').count(), await page.title(), events]).toEqual([
      0,
      'NEEDS_FIX · nx-gates',
      ['report.html'],
    ]);
    expect((await shown('.finding h3'))[0]).toContain(HOSTILE.slice(HOSTILE.indexOf('<img')));

    const xml = JSON.stringify(await show('junit', hostileReport));
    const tags = await page.evaluate(
      `[...new DOMParser().parseFromString(${xml}, 'text/xml').querySelectorAll('*')].map((e) => e.tagName)`,
    );
    expect(new Set(tags)).toEqual(
      new Set(['testsuites', 'testsuite', 'testcase', 'failure', 'error', 'system-out']),
    );
  });
});
