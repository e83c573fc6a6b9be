// The "What if" panel. It repeats the sums of finance.py, tariffs.py and accounts.py in reportgen/analysis/economy.
for (const panel of document.querySelectorAll(".what-if")) {
  const model = JSON.parse(panel.dataset.model);
  const form = panel.querySelector("form");
  const fields = [...form.querySelectorAll("[type=number]")];
  const life = model.sold.length;
  const prices = model.sold.map((_, year) => (1 + model.inflation) ** (year + 1));

  const present = (values, rate) => values.reduce((sum, value, year) => sum + value / (1 + rate) ** (year + 1), 0);
  const annuity = (rate, years) => 1 / present(Array(years).fill(1), rate);

  const costOfEnergy = ({ interest, costs }) => {
    const paid = model.investment + model.upkeep / annuity(interest, life) + model.removal / (1 + interest) ** life;
    return (costs * paid) / present(model.sold, interest);
  };
  // The constant tariff in today's money that earns as much.
  const levelTariff = ({ tariff, interest }) => {
    if (model.followsPrices) return tariff;
    const earned = model.made.map((made, year) => (made * tariff * model.tariffIndex[year]) / prices[year]);
    return Number((present(earned, interest) / present(model.made, interest)).toPrecision(4));
  };
  // The present value to the owners, at their target.
  const worth = ({ tariff, costs, grant }, target) => {
    const { share, rate, years } = model.loan ?? { share: 0, rate: 0, years: 1 };
    const net = costs * model.investment * (1 - grant);
    const instalment = net * share * annuity(rate, years);
    let [owed, profit, taxed] = [net * share, 0, 0];
    const flows = model.sold.map((sold, year) => {
      const spent = costs * prices[year] * (model.upkeep + (year === life - 1 ? model.removal : 0));
      const left = sold * tariff * model.tariffIndex[year] - spent;
      const [interest, paid] = year < years ? [owed * rate, instalment] : [0, 0];
      owed += interest - paid;
      profit += left - interest - net / life;
      const taxable = Math.max(profit - taxed, 0); // losses carry forward
      taxed += taxable;
      return left - paid - model.tax * taxable;
    });
    return present(flows, target) - net * (1 - share);
  };
  // Where a rising function reaches zero, between 0 and `high`.
  const root = (rising, high) => {
    if (rising(0) >= 0) return 0;
    let low = 0;
    for (let halvings = 0; halvings < 60; halvings++) {
      const middle = (low + high) / 2;
      if (rising(middle) < 0) low = middle;
      else high = middle;
    }
    return high;
  };
  const appraise = (set) => {
    const target = model.target ?? (1 + set.interest) * (1 + model.inflation) - 1;
    const byTariff = (tariff) => worth({ ...set, tariff }, target);
    const byGrant = (grant) => worth({ ...set, grant }, target);
    const cost = costOfEnergy(set);
    let high = cost;
    while (byTariff(high) < 0) high *= 4;
    const found = { cost, target, neededTariff: root(byTariff, high) };
    if (!set.tariff) return { ...found, gap: "unpriced" };
    const neededGrant = byGrant(1) > 0 ? root(byGrant, 1) : undefined;
    const gap = byTariff(set.tariff) >= 0 ? "none" : neededGrant === undefined ? "tariff" : "grant_or_tariff";
    return { ...found, neededGrant, gap, first: set.tariff, level: levelTariff(set) };
  };

  // Numbers are written as reportgen/words/formats.py writes them.
  const written = (value, options) => value.toLocaleString("en", options).replace(/[.,]/g, (mark) => model.marks[mark]);
  const sig = (value) => (value ? written(value, { minimumSignificantDigits: 3, maximumSignificantDigits: 3 }) : "0");
  const exact = (value) => written(value, { maximumSignificantDigits: 7 });
  const percent = (share, maximumFractionDigits) => model.percent.replace("#", written(100 * share, { maximumFractionDigits }));
  const pct = (share) => (share > 0 && share < 0.005 ? `<${percent(0.01, 0)}` : share >= 0.995 ? `>${percent(0.99, 0)}` : percent(share, 0));
  const formats = {
    cost: sig, neededTariff: sig, neededGrant: pct, level: exact, first: exact,
    target: (share) => percent(share, 2), refusal: String,
  };

  const statesOf = ({ cost, level, gap }) => {
    if (!level) return [gap];
    const side = sig(cost) === sig(level) ? "equal" : cost > level ? "above" : "below";
    return [gap, side, !model.followsPrices && side !== "equal" && "levelled"];
  };
  const update = () => {
    const wrong = fields.find((field) => !field.validity.valid);
    const set = Object.fromEntries(fields.map(({ name, valueAsNumber }) => [name, valueAsNumber / (name === "tariff" ? 1 : 100)]));
    const found = wrong ? { gap: "refused", refusal: wrong.dataset.refusal } : appraise(set);
    const states = statesOf(found);
    for (const field of fields) field.setAttribute("aria-invalid", !field.validity.valid);
    for (const part of panel.querySelectorAll("[data-when]"))
      part.hidden = !part.dataset.when.split(" ").some((state) => states.includes(state));
    for (const slot of panel.querySelectorAll("[data-value]")) {
      const value = found[slot.dataset.value];
      slot.textContent = value === undefined ? "\u2013" : formats[slot.dataset.value](value);
      slot.dataset.unrounded = value ?? "";
    }
  };
  const follow = () => {
    for (const field of fields) if (field.validity.valid) field.nextElementSibling.value = field.value;
    update();
  };

  form.addEventListener("input", ({ target }) => {
    if (target.type === "range") target.previousElementSibling.value = target.value;
    follow();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.querySelector("button").addEventListener("click", () => {
    form.reset();
    follow();
  });
  follow();
  for (const part of [panel, ...document.querySelectorAll(".what-if-link")]) part.hidden = false;
}
