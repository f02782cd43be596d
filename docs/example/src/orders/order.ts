import { IsInt, IsString, Min } from "class-validator";

export class NewOrder {
  @IsString()
  product!: string;

  @IsInt()
  @Min(1)
  quantity!: number;
}

export interface Order {
  id: string;
  product: string;
  quantity: number;
}
