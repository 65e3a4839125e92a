package org.coppice.exact;

import static org.coppice.exact.Sketch.NONE;
import static org.coppice.model.Relation.AT_LEAST;
import static org.coppice.model.Relation.AT_MOST;
import static org.coppice.model.Relation.EQUAL;

import org.coppice.model.Variable;

/** Small models of the kinds that users bring. Some of their members are infeasible. */
enum Family {
  /** A store and a plant to build, on a network given by its distribution factors. */
  DISPATCH {
    @Override
    void write(Sketch model) {
      model.beginStage();
      Variable size = model.variable("size", model.between(5, 40), 0, 500);
      Variable level = model.variable("level", model.between(1, 9), 0, model.between(5, 60));
      model.endStage(1);
      for (int t = model.random.nextInt(1, 3); t > 0; t--) {
        model.beginStage();
        Variable before = level;
        level = model.variable("level", 0, 0, 60);
        Variable[] injection = new Variable[3];
        for (int bus = 0; bus < injection.length; bus++) {
          injection[bus] = model.variable("net" + bus, 0, -300, 300);
          Variable made = model.variable("made" + bus, model.between(1, 30), 0, 40 + 60 * bus);
          Sketch.Row row = model.row("bus" + bus).plus(1, made).plus(-1, injection[bus]);
          if (model.random.nextInt(8) > 0) {
            row.plus(1, model.variable("unserved" + bus, model.penalty(), 0, NONE));
          }
          row.plus(bus == 0 ? 0.9 : 0, before).plus(bus == 0 ? -1 : 0, level);
          row.is(EQUAL, () -> model.between(0, 90));
          if (bus == 2) {
            model.row("built").plus(1, made).plus(-1, size).is(AT_MOST, model.zero());
          }
        }
        model
            .row("sum")
            .plus(1, injection[0])
            .plus(1, injection[1])
            .plus(1, injection[2])
            .is(EQUAL, 0);
        for (int line = 1; line < injection.length; line++) {
          double rating = model.between(10, 80);
          model
              .row("line" + line)
              .plus(-1, model.variable("flow" + line, 0, -rating, rating))
              .plus(line == 1 ? model.between(0.1, 1) : model.zero(), injection[1])
              .plus(1, injection[2])
              .is(EQUAL, 0);
        }
        model.endStage(2);
      }
    }
  },

  /** A ring of lines given by voltage angles, which only differences pin down. */
  ANGLES {
    @Override
    void write(Sketch model) {
      model.beginStage();
      Variable reserve = model.variable("reserve", model.between(1, 20), 0, NONE);
      model.endStage(1);
      model.beginStage();
      int buses = model.random.nextInt(3, 5);
      Variable[] angle = new Variable[buses];
      Variable[] flow = new Variable[buses];
      for (int k = 0; k < buses; k++) {
        angle[k] = model.variable("angle" + k, 0, -NONE, NONE);
        double rating = model.random.nextInt(3) == 0 ? NONE : model.between(20, 100);
        flow[k] = model.variable("flow" + k, 0, -rating, rating);
      }
      for (int k = 0; k < buses; k++) {
        double susceptance = model.between(1, 10) * model.power(0, 5);
        Sketch.Row law = model.row("law" + k).plus(1, flow[k]).plus(-susceptance, angle[k]);
        law.plus(susceptance, angle[(k + 1) % buses]).is(EQUAL, 0);
        Sketch.Row bus = model.row("bus" + k).plus(1, flow[k]).plus(-1, flow[(k + 1) % buses]);
        Variable made = model.variable("made" + k, model.between(1, 50), 0, k == 0 ? NONE : 30);
        if (k == 0) {
          model.row("held").plus(1, made).plus(-1, reserve).is(AT_MOST, 0);
        } else if (model.random.nextInt(6) > 0) {
          bus.plus(1, model.variable("unserved" + k, model.penalty(), 0, NONE));
        }
        bus.plus(1, made).is(EQUAL, () -> model.between(0, 100));
      }
      model.endStage(model.random.nextInt(2, 4));
    }
  },

  /** Two products that share a line, with overtime. */
  PRODUCTION {
    @Override
    void write(Sketch model) {
      Variable[] stock = new Variable[2];
      for (int t = 0, stages = model.random.nextInt(2, 5); t < stages; t++) {
        model.beginStage();
        Sketch.Row line = model.row("line");
        line.plus(-1, model.variable("overtime", model.between(1, 5), 0, model.between(1, 5)));
        for (int k = 0; k < stock.length; k++) {
          Variable made = model.variable("made" + k, model.between(0.1, 2), 0, NONE);
          line.plus(model.between(0.1, 1), made);
          Sketch.Row balance = model.row("balance" + k).plus(1, stock[k]).plus(1, made);
          stock[k] = model.variable("stock" + k, model.between(0.01, 0.5), 0, NONE);
          balance.plus(-1, stock[k]).plus(1, model.variable("short" + k, model.penalty(), 0, NONE));
          if (t == 0) {
            balance.is(EQUAL, model.zero());
          } else {
            balance.is(EQUAL, () -> model.between(2, 20));
          }
        }
        line.is(AT_MOST, model.between(5, 15));
        model.endStage(t == 0 ? 1 : stages == 2 ? 4 : 2);
      }
    }
  },

  /** Two assets with random returns, liabilities, and wealth that counts only at the end. */
  PORTFOLIO {
    @Override
    void write(Sketch model) {
      double wealth = model.power(0, 7);
      Variable[] held = new Variable[2];
      for (int t = 0, stages = model.random.nextInt(2, 4); t < stages; t++) {
        model.beginStage();
        Sketch.Row cash = model.row("cash");
        cash.plus(-1, model.variable("loan", model.penalty(), 0, NONE));
        for (int k = 0; k < held.length; k++) {
          Variable bought = model.variable("bought" + k, 0, 0, 9 * wealth);
          Variable sold = model.variable("sold" + k, 0, 0, 9 * wealth);
          cash.plus(1.001, bought).plus(-0.999, sold);
          double spread = 0.02 + 0.3 * k;
          Sketch.Row account = model.row("account" + k).plus(1, bought).plus(-1, sold);
          account.plus(() -> model.random.nextDouble(1 - spread, 1 + 1.5 * spread), held[k]);
          held[k] = model.variable("held" + k, t + 1 == stages ? -1 : model.zero(), 0, NONE);
          account.plus(-1, held[k]).is(EQUAL, 0);
        }
        if (t == 0) {
          cash.is(EQUAL, wealth);
        } else {
          cash.is(EQUAL, () -> -wealth * model.between(0, 0.6));
        }
        model.endStage(t == 0 ? 1 : model.random.nextInt(2, 4));
      }
    }
  },

  /** Sites that big-M rows open. */
  SITES {
    @Override
    void write(Sketch model) {
      double bigM = model.power(2, 9);
      model.beginStage();
      Variable[] open = new Variable[model.random.nextInt(2, 4)];
      for (int k = 0; k < open.length; k++) {
        open[k] = model.integer("open" + k, model.between(20, 600), 1);
      }
      model.endStage(1);
      model.beginStage();
      Sketch.Row[] supply = new Sketch.Row[open.length];
      for (int k = 0; k < open.length; k++) {
        supply[k] = model.row("supply" + k).plus(-bigM, open[k]);
      }
      for (int client = 0; client < 2; client++) {
        Sketch.Row demand = model.row("demand" + client);
        for (int k = 0; k < open.length; k++) {
          Variable sent = model.variable("sent" + k + client, model.between(1, 60), 0, NONE);
          supply[k].plus(1, sent);
          demand.plus(1, sent);
        }
        if (model.random.nextInt(4) > 0) {
          demand.plus(1, model.variable("short" + client, model.penalty(), 0, NONE));
        }
        demand.is(AT_LEAST, () -> model.between(0, 9));
      }
      for (Sketch.Row row : supply) {
        row.is(AT_MOST, 0);
      }
      model.endStage(model.random.nextInt(2, 5));
    }
  },

  /** Orders in whole lots, or with a set-up, in every stage. */
  LOTS {
    @Override
    void write(Sketch model) {
      boolean setUps = model.random.nextBoolean();
      double size = setUps ? model.power(2, 7) : model.between(2, 6);
      Variable stock = null;
      for (int t = 0, stages = model.random.nextInt(2, 4); t < stages; t++) {
        model.beginStage();
        Variable lots = model.integer("lots", model.between(5, 40), setUps ? 1 : 3);
        Variable made = model.variable("made", model.between(1, 4), 0, NONE);
        model.row("order").plus(1, made).plus(-size, lots).is(setUps ? AT_MOST : EQUAL, 0);
        Sketch.Row balance = model.row("balance").plus(1, stock).plus(1, made);
        stock = model.variable("stock", model.between(0.5, 4), 0, 30);
        balance.plus(-1, stock).plus(1, model.variable("short", model.penalty(), 0, NONE));
        balance.is(EQUAL, () -> model.between(1, 9));
        model.endStage(t == 0 ? 1 : 2);
      }
    }
  },

  /** One stock over so many stages that the last costs vanish. */
  DISCOUNTED {
    @Override
    void write(Sketch model) {
      int stages = model.random.nextInt(10, 26);
      int surprise = model.random.nextInt(1, stages);
      model.discount(Math.pow(model.power(-30, -6), 1.0 / stages));
      double price = model.between(1, 9);
      double penalty = model.penalty();
      Variable stock = null;
      for (int t = 0; t < stages; t++) {
        model.beginStage();
        Sketch.Row balance = model.row("balance").plus(1, stock);
        stock = model.variable("stock", 0.1, 0, 200);
        balance.plus(-1, stock).plus(1, model.variable("made", price, 0, 30));
        balance.plus(1, model.variable("short", penalty, 0, NONE));
        double most = t == 0 ? 29 : 36;
        balance.is(AT_LEAST, () -> model.between(10, most));
        model.endStage(t == surprise ? 2 : 1);
      }
    }
  };

  abstract void write(Sketch model);
}
