import { totalCents } from './index';

// @covers REQ.01.06.02, EARS.01.25.002
test('a small order pays for shipping', () => {
  expect(totalCents([{ sku: 'mug', unitCents: 1200, quantity: 2 }])).toBe(2895);
});

// @covers REQ.01.06.03, EARS.01.25.003
test('shipping is free from exactly 50.00', () => {
  expect(totalCents([{ sku: 'kettle', unitCents: 5000, quantity: 1 }])).toBe(5000);
});
