export interface OrderLine {
  sku: string;
  unitCents: number;
  quantity: number;
}

const FREE_SHIPPING_FROM_CENTS = 5000;
const SHIPPING_CENTS = 495;

// @req: REQ.01.01.01, REQ.01.01.02
export function totalCents(lines: readonly OrderLine[]): number {
  const goods = lines.reduce((sum, line) => sum + line.unitCents * line.quantity, 0);
  return goods >= FREE_SHIPPING_FROM_CENTS ? goods : goods + SHIPPING_CENTS;
}
