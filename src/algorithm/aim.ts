import type { Policy } from "./policy.js";

/**
 * Predicts the saddle point from the last two probes. It is where two curves cross, both nearly straight in logarithms:
 * the equilibrium that a price's policy reaches, and the price that makes L level at an aggregate. Only speed rests on it.
 */
export class Aim {
  price = NaN;
  aggregate = NaN;
  /** d log a / d log |v_0| along the first curve, and −d log |v_0| / d log a along the second. */
  private response = 0.5;
  private decline = 1.5;
  private logPrice = NaN;
  private logAggregate = NaN;
  private logEquilibrium = NaN;
  private logLevelling = NaN;

  /** The policy is that of the price, and has just been evaluated. Returns whether there is a prediction. */
  update(price: number, { aggregate, spawning, spawningSlope, earningSlope }: Policy): boolean {
    const logPrice = Math.log(-price);
    const logAggregate = Math.log(aggregate);
    const shift = (spawning - aggregate) / (aggregate * (1 - spawningSlope));
    const logEquilibrium = logAggregate + shift;
    const logLevelling = Math.log(earningSlope / (1 - spawningSlope));
    const response = (logEquilibrium - this.logEquilibrium) / (logPrice - this.logPrice);
    const decline = (this.logLevelling - logLevelling) / (logAggregate - this.logAggregate);
    if (response > 0 && response < Infinity) this.response = response;
    if (decline > 0 && decline < Infinity) this.decline = decline;
    const step =
      (logLevelling - logPrice - this.decline * shift) / (1 + this.decline * this.response);
    this.price = price * Math.exp(step);
    this.aggregate = Math.exp(logEquilibrium + this.response * step);
    this.logPrice = logPrice;
    this.logAggregate = logAggregate;
    this.logEquilibrium = logEquilibrium;
    this.logLevelling = logLevelling;
    return this.price < 0;
  }
}
