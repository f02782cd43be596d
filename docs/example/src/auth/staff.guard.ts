import { ForbiddenException, Injectable, type CanActivate, type ExecutionContext } from "@nestjs/common";
import type { Request } from "express";

@Injectable()
export class StaffGuard implements CanActivate {
  canActivate(context: ExecutionContext): any {
    const key = context.switchToHttp().getRequest<Request>().headers["x-staff-key"];
    if (!key || key !== process.env.STAFF_KEY) {
      return new ForbiddenException("Staff only");
    }
    return true;
  }
}
