. as $order | .basket[] | select(.count >= 4) | {bulk: .code, for: $order.number, country: $order.to.country}
