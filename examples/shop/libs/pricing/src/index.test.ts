import { totalCents } from './index';

test('a small order pays for shipping', () => {
  expect(totalCents([{ sku: 'mug', unitCents: 1200, quantity: 2 }])).toBe(2895);
});

test('shipping is free from exactly 50.00', () => {
  expect(totalCents([{ sku: 'kettle', unitCents: 5000, quantity: 1 }])).toBe(5000);
});
