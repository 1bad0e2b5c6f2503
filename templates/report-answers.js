// Reads what was typed for one cell. This is collate/report/answers.py, function for function:
// the reasons are given there. `rules` is its SHARED_WITH_THE_PAGE.
function answerReader(rules) {
  const POWER = new RegExp(rules.power);
  const DECIMAL = new RegExp(rules.decimal);
  const SEXAGESIMAL = new RegExp(rules.sexagesimal);
  const THOUSANDS = new RegExp(rules.thousands);
  const LABEL_WORD = new RegExp(rules.label_word, "g");

  const digitsOf = (text) => text.replace(/[^0-9]/g, "");
  const trimmed = (text) => text.replace(/^ +| +$/g, "");
  const abs = (number) => (number < 0n ? -number : number);

  function readAnswer(text, form) {
    if (!form) return { verdict: "recorded", figure: text };
    if (form.keys) {
      const isRight = form.keys.includes(labelKey(text));
      return isRight ? { verdict: "agrees", figure: form.text } : { verdict: "differs", figure: text };
    }
    if (normalised(text) === normalised(form.in_full)) return { verdict: "agrees", figure: form.in_full };
    const isSexagesimal = form.marks.length > 0 || form.places > 0;
    const typed = splitFigure(text, isSexagesimal);
    const digits = isSexagesimal ? sexagesimalDigits(typed.body, form) : decimalDigits(typed, form);
    if (!digits) return { verdict: "differs", figure: text };
    const whole = withLeadingDigits(digits, form);
    const isSignLeftOut = !typed.sign && (form.is_sign_implied || BigInt(whole) !== BigInt(digits));
    return compared(whole, isSignLeftOut ? form.is_negative : typed.sign === "-", form);
  }

  function normalised(text) {
    const replaced = (text) => [...text].map((character) => rules.same[character] ?? character).join("");
    return trimmed(replaced(replaced(text).normalize("NFKC")).replace(/ +/g, " "));
  }

  function labelKey(text) {
    const words = normalised(text).toLowerCase().match(LABEL_WORD) ?? [];
    return words.map((word) => word.replace(/^0+(?=[0-9.])|\.0*$|(?<=\.[0-9])0+$/g, "") || "0").join(" ");
  }

  function splitFigure(typed, isSexagesimal) {
    let text = normalised(typed);
    let power = null;
    if (text.startsWith("(") && text.endsWith(")")) text = trimmed(text.slice(1, -1));
    const found = !isSexagesimal && POWER.exec(text);
    if (found) {
      power = Number(found.slice(1).find(Boolean).replaceAll(" ", ""));
      text = trimmed(text.replace(POWER, ""));
    }
    const sign = /^[-+]/.test(text) ? text[0] : "";
    return { sign, body: text.slice(sign.length).replace(/^[ *]+/, ""), power };
  }

  function decimalDigits(typed, form) {
    const digits = digitsOf(typed.body);
    if (!(digits && DECIMAL.test(typed.body))) return "";
    const allowed = typed.power === null ? form.decimals : [typed.power - form.exponent];
    const decimals = decimalsTyped(typed.body, allowed);
    if (allowed.some((count) => isSameNumber(digits, decimals ?? 0, form.digits, count))) return form.digits;
    const isShort = form.short_lengths.includes(digits.length);
    const hasUsualLength = isShort || digits.length === form.digits.length;
    const isPointEvident = decimals === null && (hasUsualLength || resembles(digits, form.digits));
    const isAllDecimals = isShort && digits.length <= form.decimals[0];
    return allowed.includes(decimals ?? 0) || isPointEvident || isAllDecimals ? digits : "";
  }

  function decimalsTyped(body, allowed) {
    const halves = [".", ","].map((mark) => body.split(mark)).filter((parts) => parts.length === 2);
    const counts = halves.map((parts) => digitsOf(parts[1]).length);
    const fitting = counts.filter((count) => allowed.includes(count));
    if (fitting.length) return fitting[0];
    const hasOnlyGroups = THOUSANDS.test(body) || (allowed.includes(0) && !body.includes("."));
    return counts.length && !hasOnlyGroups ? counts[0] : null;
  }

  function isSameNumber(digits, decimals, other, otherDecimals) {
    const most = Math.max(decimals, otherDecimals);
    return BigInt(digits + "0".repeat(most - decimals)) === BigInt(other + "0".repeat(most - otherDecimals));
  }

  function resembles(digits, expected) {
    const same = [...digits].reverse().filter((digit, index) => digit === expected.at(-1 - index));
    return 2 * same.length > digits.length && digits.length > 1;
  }

  function sexagesimalDigits(body, form) {
    if (!(digitsOf(body) && SEXAGESIMAL.test(body))) return "";
    const decimals = form.decimals[0];
    const [places, fraction] = placesTyped(body, form);
    const isOverlong = /[1-9]/.test(fraction.slice(decimals)) || places.slice(1).some((place) => place.length > 2);
    if (isOverlong || places.length > form.places + 1) return "";
    if (places.length === 1 && places[0].length > 2 && !fraction) return places[0];
    const isWhole = places.length > form.places;
    const padded = places.map((place, index) => (isWhole && !index ? place : place.padStart(2, "0")));
    return padded.join("") + fraction.slice(0, decimals).padEnd(decimals, "0");
  }

  function placesTyped(body, form) {
    const hasDecimals = form.decimals[0] > 0;
    const [whole, ...rest] = (hasDecimals ? body.replaceAll(",", ".") : body).split(".");
    const places = whole.match(/[0-9]+/g) ?? [];
    let fraction = digitsOf(rest.join(""));
    if (hasDecimals && !fraction && places.length === form.places + 2) fraction = places.pop();
    const lastMark = trimmed(whole.split(/[0-9]/).at(-1));
    if (form.marks.includes(lastMark) && !fraction) {
      places.push(...Array(form.places - form.marks.indexOf(lastMark)).fill("00"));
    }
    return [places, fraction];
  }

  function withLeadingDigits(digits, form) {
    const size = digits.length;
    const isAbbreviated = size !== form.length_seen && resembles(digits, form.digits);
    if (size >= form.digits.length || !(form.short_lengths.includes(size) || isAbbreviated)) return digits;
    const leading = BigInt(form.digits.slice(0, -size));
    const expected = value(form.digits, false, form);
    const share = 10n ** BigInt(size) / BigInt(rules.near_share);
    const reach = share > rules.near_units ? share : rules.near_units;
    const isNear = (near) => near >= 0n && abs(value(near + digits, false, form) - expected) <= reach;
    const carried = size > 1 ? [leading - 1n, leading + 1n].find(isNear) : undefined;
    return (carried ?? leading) + digits;
  }

  function compared(digits, isNegative, form) {
    const figure = written(digits, form.templates[isNegative && BigInt(digits) ? 1 : 0]);
    const apart = value(digits, isNegative, form) - value(form.digits, form.is_negative, form);
    if (!apart && BigInt(digits) === BigInt(form.digits)) return { verdict: "agrees", figure: form.in_full };
    const unit = 10n ** BigInt(form.zeros);
    if (!apart || apart % unit) return { verdict: "differs", figure };
    return { verdict: abs(apart / unit) <= form.tolerance ? "tolerated" : "differs", figure };
  }

  function value(digits, isNegative, form) {
    let worth = 10n ** BigInt(form.decimals[0]);
    let [rest, total] = [BigInt(digits) / worth, BigInt(digits) % worth];
    for (let place = 0; place < form.places; place++) {
      [rest, total, worth] = [rest / 100n, total + (rest % 100n) * worth, worth * 60n];
    }
    if (isNegative && form.is_barred) return total - rest * worth;
    total += rest * worth;
    return isNegative ? -total : total;
  }

  function written(digits, template) {
    const [first, ...others] = template.split("#");
    const rest = others.length - 1;
    const padded = digits.replace(/^0+/, "").padStart(rest + 1, "0");
    const parts = [padded.slice(0, padded.length - rest), ...padded.slice(padded.length - rest)];
    return first + parts.map((part, index) => part + others[index]).join("");
  }

  return readAnswer;
}
