import { totalCents, type OrderLine } from '@shop/pricing';

const CATALOGUE = new Map([
  ['mug', 1200],
  ['kettle', 5000],
]);

export type Quote = { status: 200; totalCents: number } | { status: 400; error: string };

// @req: REQ.01.01.03
// @ctr: CTR-01
export function quote(sku: string, quantity: number): Quote {
  const unitCents = CATALOGUE.get(sku);
  if (unitCents === undefined) return { status: 400, error: 'unknown sku' };
  if (!Number.isInteger(quantity) || quantity < 1) return { status: 400, error: 'bad quantity' };
  const line: OrderLine = { sku, unitCents, quantity };
  return { status: 200, totalCents: totalCents([line]) };
}
