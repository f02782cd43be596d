import { Controller, Get, Param } from "@nestjs/common";
import { StockService } from "./stock.service";

@Controller("stock")
export class StockController {
  constructor(private readonly stock: StockService) {}

  @Get(":product")
  findOne(@Param("product") product: string) {
    return { product, count: this.stock.count(product) };
  }
}
