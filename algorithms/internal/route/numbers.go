package route

// Power is x to the power of 2^squarings, the price of congestion x.
func Power(x float64, squarings int) float64 {
	for range squarings {
		x *= x
	}
	return x
}

// Margin bounds the relative error of a result that non-negative numbers reach
// through at most this many roundings each, with a factor of two to spare.
func Margin(roundings int) float64 { return float64(roundings+16) * 0x1p-52 }
