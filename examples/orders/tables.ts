import { bigint, date, integer, pgTable, text } from "drizzle-orm/pg-core";

export const CREATE_TABLES = [
  `create table if not exists imported_orders (
    id text primary key, customer_id text not null, placed_on date not null,
    cents bigint not null, digest text not null)`,
  `create table if not exists imported_order_items (
    order_id text references imported_orders, position integer, primary key (order_id, position),
    sku text not null, quantity integer not null, unit_cents integer not null)`,
];

export const orders = pgTable("imported_orders", {
  id: text().primaryKey(),
  customerId: text("customer_id").notNull(),
  placedOn: date("placed_on").notNull(),
  cents: bigint({ mode: "number" }).notNull(),
  /** Tells the same order from another with its id. */
  digest: text().notNull(),
});

export const orderItems = pgTable("imported_order_items", {
  orderId: text("order_id").notNull(),
  position: integer().notNull(),
  sku: text().notNull(),
  quantity: integer().notNull(),
  unitCents: integer("unit_cents").notNull(),
});
