import { quote } from './quote';

// @covers REQ.01.06.01, EARS.01.25.001
test('quotes a known product', () => {
  expect(quote('mug', 1)).toEqual({ status: 200, totalCents: 1695 });
});

// @covers REQ.01.06.05, EARS.01.25.201
test('refuses an unknown product', () => {
  expect(quote('spoon', 1)).toEqual({ status: 400, error: 'unknown sku' });
});

// @covers REQ.01.06.04, EARS.01.25.202
test('refuses a quantity below one', () => {
  expect(quote('mug', 0)).toEqual({ status: 400, error: 'bad quantity' });
});
