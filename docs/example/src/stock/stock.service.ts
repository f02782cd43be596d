import { Injectable } from "@nestjs/common";

export class OutOfStock extends Error {}

@Injectable()
export class StockService {
  private readonly counts = new Map([
    ["kettle", 3],
    ["teapot", 12],
  ]);

  count(product: string): number {
    return this.counts.get(product) ?? 0;
  }

  reserve(product: string, quantity: number): void {
    const left = this.count(product) - quantity;
    if (left < 0) throw new OutOfStock(product);
    this.counts.set(product, left);
  }
}
