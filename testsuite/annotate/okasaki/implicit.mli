include Sigs.QUEUE
