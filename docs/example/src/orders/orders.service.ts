import { randomUUID } from "node:crypto";
import { Injectable, NotFoundException } from "@nestjs/common";
import { StockService } from "../stock/stock.service";
import type { NewOrder, Order } from "./order";

@Injectable()
export class OrdersService {
  private readonly orders = new Map<string, Order>();

  constructor(private readonly stock: StockService) {}

  all(): Order[] {
    return [...this.orders.values()];
  }

  find(id: string): Order {
    const order = this.orders.get(id);
    if (!order) throw new NotFoundException("No such order");
    return order;
  }

  place({ product, quantity }: NewOrder): Order {
    this.stock.reserve(product, quantity);
    const order = { id: randomUUID(), product, quantity };
    this.orders.set(order.id, order);
    return order;
  }
}
