import { Body, Controller, Get, Param, Post, UseGuards } from "@nestjs/common";
import { StaffGuard } from "../auth/staff.guard";
import { NewOrder, type Order } from "./order";
import { OrdersService } from "./orders.service";

@Controller("orders")
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}

  @Get()
  @UseGuards(StaffGuard)
  findAll(): Order[] {
    return this.orders.all();
  }

  @Get(":id")
  findOne(@Param("orderId") id: string): Order {
    return this.orders.find(id);
  }

  @Post()
  create(@Body() order: NewOrder): Order {
    return this.orders.place(order);
  }
}
