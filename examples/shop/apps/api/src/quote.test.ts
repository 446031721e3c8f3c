import { quote } from './quote';

test('quotes a known product', () => {
  expect(quote('mug', 1)).toEqual({ status: 200, totalCents: 1695 });
});

test('refuses a quantity below one', () => {
  expect(quote('mug', 0)).toEqual({ status: 400, error: 'bad quantity' });
});
