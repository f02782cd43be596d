import { Module } from "@nestjs/common";
import { OrdersController } from "./orders/orders.controller";
import { OrdersService } from "./orders/orders.service";
import { StockController } from "./stock/stock.controller";
import { StockService } from "./stock/stock.service";

@Module({
  controllers: [OrdersController, StockController],
  providers: [OrdersService, StockService],
})
export class AppModule {}
