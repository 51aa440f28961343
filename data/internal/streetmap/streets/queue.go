package streets

// queue gives its values back by rising key. It is a binary heap.
type queue[V any] []queued[V]

type queued[V any] struct {
	key   int64
	value V
}

func (q *queue[V]) push(key int64, value V) {
	heap := append(*q, queued[V]{})
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2].key > key; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = queued[V]{key, value}, heap
}

func (q *queue[V]) pop() (key int64, value V) {
	heap, size := *q, len(*q)-1
	first, last := heap[0], heap[size]
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && heap[child+1].key < heap[child].key {
			child++
		}
		if heap[child].key >= last.key {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:size]
	return first.key, first.value
}
